package dev.stubcoder.harness.trace;

import dev.stubcoder.harness.protocol.Operation;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;

/** The origins of what lies outside the frames: objects, their fields and items, and values that a library holds. */
final class Heap {
    private final ValueIndex known = new ValueIndex();
    private final ValueIndex variables = new ValueIndex();
    private final Map<Object, Map<Object, Write>> writes = new IdentityHashMap<>();
    /** The answers that only gave an argument back. Their parts keep the origins that they had. */
    private final Map<Origin, Boolean> echoes = new IdentityHashMap<>();

    private int clock;

    synchronized Origin newInput(Origin.Kind kind, Object source, Object value) {
        return Origin.input(kind, source, value, ++clock);
    }

    synchronized void markEcho(Origin answer) {
        echoes.put(answer, true);
    }

    synchronized void addVariable(Origin variable) {
        if (variables.get(variable.value) == null) {
            variables.put(variable);
        }
    }

    /** Lets {@link #find} find it. A boolean is too likely to be equal by chance, unless a mock gave it. */
    synchronized void remember(Origin origin) {
        boolean isAmbiguous = origin.value == null || origin.value instanceof Boolean && !origin.isInput();
        if (!isAmbiguous && !echoes.containsKey(origin)) {
            Origin earlier = known.get(origin.value);
            if (earlier == null || origin.hasAnswer || !earlier.hasAnswer) {
                known.put(origin);
            }
        }
    }

    /**
     * The origin of a value that comes out of code that is not instrumented: a box by its value, all else by identity.
     */
    synchronized Origin find(Object value) {
        return known.get(value);
    }

    /** Of several equal texts, an answer comes first, and else the choice is by the origins alone, to be repeatable. */
    synchronized Origin findText(String text) {
        return known.objects.values().stream()
                .filter(origin -> text.equals(origin.value))
                .min(Comparator.comparing((Origin origin) -> !origin.hasAnswer)
                        .thenComparing(origin -> -origin.time)
                        .thenComparing(origin -> origin.path + " " + origin.operation + origin.place))
                .orElse(null);
    }

    /**
     * The origin that a frame has for a value, if it fits. Else an object is found by its identity, and in test code,
     * where javac puts constants in place of their names, a value by the variable that holds it.
     */
    Origin confirm(Object value, Origin shadow, boolean inTest) {
        if (shadow != null && shadow.describes(value)) {
            return shadow;
        } else if (!Values.isImmutable(value)) {
            return find(value);
        }
        return inTest ? variable(value) : null;
    }

    synchronized void write(Object holder, Object key, Object value, Origin origin) {
        writes.computeIfAbsent(holder, absent -> new HashMap<>()).put(key, new Write(value, origin, ++clock));
    }

    synchronized void writeItem(Object array, int index, Object value, Origin origin) {
        if (origin != null || array instanceof Object[] || writes.containsKey(array) || known.get(array) != null) {
            write(array, index, value, origin);
        }
    }

    Origin field(Object holder, Origin whole, String name, Object value) {
        return part(holder, whole, name, value, false);
    }

    /** The key is an index, or the name of a map's key. */
    Origin item(Object container, Origin whole, Object key, Object value) {
        return part(container, whole, key, value, true);
    }

    private synchronized Origin variable(Object value) {
        return variables.get(value);
    }

    private synchronized Origin part(Object holder, Origin given, Object key, Object value, boolean isItem) {
        Origin whole = given == null || echoes.containsKey(given) ? known.get(holder) : given;
        boolean isOfInput = whole != null && whole.isInput();
        Write write = writes.getOrDefault(holder, Map.of()).get(key);
        if (write != null && Values.areSame(write.value, value) && (!isOfInput || write.outranks(whole))) {
            return write.origin == null && !Values.isImmutable(value) ? known.get(value) : write.origin;
        }
        boolean isShared = Values.isBox(value) || value instanceof Enum;
        Origin own = isShared && (isOfInput || !isItem) ? null : known.get(value);
        if (isOfInput) {
            boolean wasMoved = isItem && own != null && own.time == whole.time;
            boolean wasPutIn = own != null && own.hasAnswer && !(whole.hasAnswer && own.isInput());
            return wasMoved || wasPutIn ? own : whole.part(key.toString(), value);
        }
        return own != null || whole == null
                ? own
                : Origin.computed(Operation.OTHER, List.of(whole), value, whole.place);
    }

    private static final class Write {
        final Object value;
        final Origin origin;
        final int time;

        Write(Object value, Origin origin, int time) {
            this.value = value;
            this.origin = origin;
            this.time = time;
        }

        /** Whether it says more than that the value is a part of this input. */
        boolean outranks(Origin input) {
            return time > input.time || origin != null && (origin.hasAnswer || !input.hasAnswer);
        }
    }

    private static final class ValueIndex {
        private final Map<Object, Origin> boxes = new HashMap<>();
        private final Map<Object, Origin> objects = new IdentityHashMap<>();

        Origin get(Object value) {
            return (Values.isBox(value) ? boxes : objects).get(value);
        }

        void put(Origin origin) {
            (Values.isBox(origin.value) ? boxes : objects).put(origin.value, origin);
        }
    }
}
