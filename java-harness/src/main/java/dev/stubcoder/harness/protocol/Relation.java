package dev.stubcoder.harness.protocol;

/** What a comparison asks of its operands. */
public enum Relation {
    EQUAL,
    ORDER,
    STARTS_WITH,
    ENDS_WITH,
    CONTAINS,
    SPLIT,
    INSTANCE_OF,
    MEMBER
}
