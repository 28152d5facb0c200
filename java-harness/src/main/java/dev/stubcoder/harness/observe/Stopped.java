package dev.stubcoder.harness.observe;

/** What a probe throws to end the work of its thread. */
final class Stopped extends Error {
    private static final long serialVersionUID = 1;

    Stopped() {
        super("stopped by StubCoder", null, false, false);
    }
}
