package dev.stubcoder.harness.trace;

/** What one thread's frames pass to each other and to the probes. */
final class ThreadState {
    /** The innermost call that instrumented code has begun and not finished, or null. */
    Event call;

    /** The origins of the operands of the latest call or comparison. */
    Origin[] operands = {};
}
