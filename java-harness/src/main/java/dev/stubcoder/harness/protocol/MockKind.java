package dev.stubcoder.harness.protocol;

/** How a mock has to be stubbed. */
public enum MockKind {
    PLAIN,
    /** Calling it would run real code, or an earlier stub. */
    LIVE,
    STATIC
}
