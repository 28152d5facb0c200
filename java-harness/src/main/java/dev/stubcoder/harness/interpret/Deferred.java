package dev.stubcoder.harness.interpret;

/** Code that gives a value when it is needed, and may throw anything. */
public interface Deferred {
    Object get() throws Throwable;
}
