package dev.stubcoder.harness.trace;

import dev.stubcoder.harness.mockito.Mocks;
import java.lang.reflect.Field;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;

/** Makes the parts of an answer or a variable known, so that they are recognised when a library hands them on. */
final class Inputs {
    private static final int MAX_PARTS = 64;
    private static final int MAX_DEPTH = 4;

    private final Heap heap;
    /** What is in the streams, iterators and publishers of the candidate, which looking into would use up. */
    private final Map<Object, List<Object>> contents = Collections.synchronizedMap(new IdentityHashMap<>());

    Inputs(Heap heap) {
        this.heap = heap;
    }

    void noteContents(Object container, List<Object> items) {
        contents.put(container, items);
    }

    /** The parts nearest to the whole come first. */
    void add(Origin input) {
        if (Values.isImmutable(input.value)) {
            remember(input);
            return;
        }
        Inspection.during(() -> {
            Deque<Origin> open = new ArrayDeque<>(List.of(input));
            for (int count = 0; count < MAX_PARTS && !open.isEmpty(); count++) {
                Origin next = open.remove();
                if (next.time == input.time && remember(next) && next.path.size() < MAX_DEPTH) {
                    addParts(next, open);
                }
            }
            return null;
        });
    }

    /** Returns whether it has parts that are not known yet. */
    private boolean remember(Origin input) {
        Origin earlier = heap.find(input.value);
        boolean isShared = Values.isBox(input.value) || input.value instanceof Enum;
        boolean isNew = input.hasAnswer
                ? earlier == null || earlier.time != input.time
                : !isShared && (earlier == null || input.path.isEmpty() && !earlier.hasAnswer);
        if (isNew) {
            heap.remember(input);
        }
        return isNew && !Values.isImmutable(input.value);
    }

    private void addParts(Origin whole, Deque<Origin> open) {
        Object value = whole.value;
        try {
            if (Mocks.isMock(value) || Mocks.isScoped(value)) {
                return;
            }
            List<Object> items = contents.containsKey(value) ? contents.get(value) : Inspection.items(value, MAX_PARTS);
            if (items != null) {
                for (int i = 0; i < items.size(); i++) {
                    offer(heap.item(value, whole, i, items.get(i)), open);
                }
            } else if (value instanceof Map && Inspection.isPlainContainer(value)) {
                ((Map<?, ?>) value).entrySet().stream().limit(MAX_PARTS).forEach(entry -> {
                    offer(heap.item(value, whole, "key", entry.getKey()), open);
                    offer(heap.item(value, whole, Inspection.nameOfKey(entry.getKey()), entry.getValue()), open);
                });
            } else {
                if (value instanceof Throwable && hasPlainMessage(value)) {
                    offer(heap.field(value, whole, "message", ((Throwable) value).getMessage()), open);
                }
                for (Field field : Inspection.fields(value)) {
                    offer(heap.field(value, whole, field.getName(), Inspection.read(field, value)), open);
                }
            }
        } catch (RuntimeException | LinkageError | NoSuchMethodException unreadable) {
            // Its parts are still found when instrumented code reads them.
            return;
        }
    }

    private static boolean hasPlainMessage(Object exception) throws NoSuchMethodException {
        return exception.getClass().getMethod("getMessage").getDeclaringClass() == Throwable.class;
    }

    private static void offer(Origin part, Deque<Origin> open) {
        if (part != null && part.value != null) {
            open.add(part);
        }
    }
}
