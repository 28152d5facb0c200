package dev.stubcoder.harness.oracles;

/** What a call in test code does with its operands. The list in {@code oracles.txt} explains those that it gives. */
public enum Role {
    NONE,
    ACTUAL_FIRST,
    EXPECTED_FIRST,
    UNEQUAL,
    SUBJECT,
    CHECK,
    VALUE,
    STEP,
    OTHER,
    /** {@code assertThat(actual, matcher)}. */
    MATCHED,
    /** A factory of Hamcrest or of an unknown library, whose operands the next oracle expects. */
    EXPECTATION,
    ARGUMENT_MATCHER
}
