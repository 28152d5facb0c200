package dev.stubcoder.harness.protocol;

/** What a planted fault changes. The server's type of the same name explains each. */
public enum FaultKind {
    CONDITION,
    OPERATOR,
    CONSTANT,
    DROPPED_CALL,
    ARGUMENT,
    SUM,
    BOUNDARY,
    RESULT
}
