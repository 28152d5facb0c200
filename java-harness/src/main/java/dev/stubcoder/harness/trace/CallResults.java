package dev.stubcoder.harness.trace;

import dev.stubcoder.harness.protocol.Operation;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Future;

/** Finds the origin of a call's result. For a method that is not instrumented, it errs towards a dependence. */
final class CallResults {
    private static final Set<String> UNWRAPPERS = Set.of("get", "join", "orElseThrow");
    private static final Set<String> NO_GETTERS = Set.of("toString", "hashCode", "getClass", "iterator", "stream");
    private static final List<String> GETTER_PREFIXES = List.of("get", "is");

    private final Heap heap;
    private final Texts texts;
    private final FormattedTimes times;

    CallResults(Heap heap, FormattedTimes times) {
        this.times = times;
        this.heap = heap;
        texts = new Texts(heap);
    }

    Origin of(Event call, Object result) {
        boolean cameFromInside = call.inner != null && call.inner.describes(result);
        if (call.isMocked) {
            return cameFromInside ? call.inner : null;
        } else if (call.isTaken && (!call.hasReturned || Values.areSame(call.returnedValue, result))) {
            return call.returned;
        } else if (texts.appends(call, result) || call.step.result == Step.NO_SLOT) {
            return null;
        }
        Origin origin = Origin.traced(cameFromInside ? call.inner : ofLibrary(call, result));
        if (origin != null) {
            heap.remember(origin);
        }
        return origin;
    }

    private Origin ofLibrary(Event call, Object result) {
        if (call.step.name.equals("format")) {
            times.note(call, result);
        }
        Origin text = texts.of(call, result);
        if (text != null) {
            return text;
        }
        boolean isTraced = call.isTraced();
        Origin summary = isTraced && call.step.owner.startsWith("java/") ? Summaries.of(call, result, heap) : null;
        if (summary != null) {
            return summary;
        }
        Origin part = call.step.hasReceiver && call.origins[0] != null ? part(call, result) : null;
        Origin passed = part == null && call.step.resultSort == 'L' ? passedOn(call, result) : part;
        if (passed != null) {
            return passed;
        }
        Origin other = isTraced ? call.applied(Operation.OTHER, result) : null;
        // A library that called a mock or a callback may have computed its result from what they gave.
        if (call.inner != null && call.inner.hasAnswer) {
            return other == null
                    ? call.computed(Operation.OTHER, result, call.inner)
                    : call.computed(Operation.OTHER, result, other, call.inner);
        }
        return other;
    }

    /** An operand that is given back, or a value that the library was given earlier. */
    private Origin passedOn(Event call, Object result) {
        for (Origin origin : call.origins) {
            if (origin != null && origin.value == result) {
                return origin;
            }
        }
        boolean isShared = Values.isBox(result) || result instanceof Enum;
        return isShared && !call.step.descriptor.endsWith(")Ljava/lang/Object;") ? null : heap.find(result);
    }

    /** What a getter or an access to an item gives of an input. */
    private Origin part(Event call, Object result) {
        Object holder = call.values[0];
        Origin whole = call.origins[0];
        String name = call.step.name;
        int arguments = call.values.length - 1;
        if (!whole.isInput() || Values.isImmutable(holder)) {
            return null;
        } else if (holder instanceof Optional || holder instanceof Future) {
            boolean isPresent = holder instanceof Optional && name.equals("orElse") && result != call.values[1];
            return isPresent || UNWRAPPERS.contains(name) ? heap.item(holder, whole, 0, result) : null;
        } else if (name.equals("get") && arguments == 1 && (holder instanceof List || holder instanceof Map)) {
            return heap.item(holder, whole, Inspection.nameOfKey(call.values[1]), result);
        }
        boolean isContainer = holder instanceof Collection || holder instanceof Map || holder instanceof Iterator;
        if (arguments > 0 || isContainer || NO_GETTERS.contains(name)) {
            return null;
        }
        String property = propertyOf(name);
        boolean isGetter = !property.equals(name) || !call.step.owner.startsWith("java/");
        return isGetter && result != holder ? heap.field(holder, whole, property, result) : null;
    }

    private static String propertyOf(String getter) {
        for (String prefix : GETTER_PREFIXES) {
            int length = prefix.length();
            if (getter.startsWith(prefix) && getter.length() > length && Character.isUpperCase(getter.charAt(length))) {
                return Character.toLowerCase(getter.charAt(length)) + getter.substring(length + 1);
            }
        }
        return getter;
    }
}
