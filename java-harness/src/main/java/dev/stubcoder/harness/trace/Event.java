package dev.stubcoder.harness.trace;

import dev.stubcoder.harness.protocol.Operation;
import java.util.ArrayList;
import java.util.List;

/** One execution of a {@link Step}: its operands, and for a call, what became known while it ran. */
final class Event {
    final Step step;
    final Object[] values;
    /** Null for an operand that is not traced. */
    final Origin[] origins;

    /** An instrumented method took the operands as its parameters. */
    boolean isTaken;

    /** That method has returned, and {@link #returned} is the origin of {@link #returnedValue}. */
    boolean hasReturned;

    Object returnedValue;
    Origin returned;

    /** The call has ended without an exception, and gave {@link #result}. */
    boolean isFinished;

    Object result;
    /** A mock took the call. */
    boolean isMocked;

    /** The last value that a mock or a callback gave back while the call ran. */
    Origin inner;

    /** The null that was suspected before this call put one of its operands under suspicion. */
    Origin earlierNull;

    boolean passesNull;

    Event(Step step, Object[] values, Origin[] origins) {
        this.step = step;
        this.values = values;
        this.origins = origins;
    }

    boolean isTraced() {
        for (Origin origin : origins) {
            if (origin != null) {
                return true;
            }
        }
        return false;
    }

    /** A constant if it is not traced. */
    Origin operand(int index) {
        return origins[index] == null ? Origin.constant(values[index]) : origins[index];
    }

    Origin computed(Operation operation, Object result, Origin... operands) {
        return Origin.computed(operation, List.of(operands), result, step.place);
    }

    /** The result of an operation on all operands. */
    Origin applied(Operation operation, Object result) {
        List<Origin> operands = new ArrayList<>(values.length);
        for (int i = 0; i < values.length; i++) {
            if (origins[i] != null || Values.isImmutable(values[i])) {
                operands.add(operand(i));
            }
        }
        return Origin.computed(operation, operands, result, step.place);
    }
}
