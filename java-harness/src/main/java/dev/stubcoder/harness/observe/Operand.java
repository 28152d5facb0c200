package dev.stubcoder.harness.observe;

import dev.stubcoder.harness.trace.Origin;

/** A value that the code handed to a comparison or an oracle, with its origin or null. */
final class Operand {
    final Object value;
    final Origin origin;
    /** Null if the value has no trail. */
    final Integer taint;

    Operand(Object value, Origin origin) {
        this(value, origin, null);
    }

    Operand(Object value, Origin origin, Integer taint) {
        this.taint = taint;
        this.value = value;
        this.origin = origin;
    }

    boolean hasTaint(int bits) {
        return taint != null && (taint & bits) != 0;
    }

    boolean hasAnswer() {
        return origin != null && origin.hasAnswer;
    }
}
