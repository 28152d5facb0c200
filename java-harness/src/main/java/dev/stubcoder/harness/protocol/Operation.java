package dev.stubcoder.harness.protocol;

/** How a value was computed from its operands. The server's type of the same name explains each. */
public enum Operation {
    ADD,
    SUBTRACT,
    MULTIPLY,
    DIVIDE,
    NEGATE,
    CONVERT,
    ROUND,
    MIN,
    MAX,
    CONCATENATE,
    SLICE,
    CHANGE_CASE,
    SIZE,
    OTHER
}
