package dev.stubcoder.harness.observe;

import dev.stubcoder.harness.trace.Origin;

/** A value that the code handed to a comparison or an oracle, with its origin or null. */
final class Operand {
    final Object value;
    final Origin origin;

    Operand(Object value, Origin origin) {
        this.value = value;
        this.origin = origin;
    }

    boolean hasAnswer() {
        return origin != null && origin.hasAnswer;
    }
}
