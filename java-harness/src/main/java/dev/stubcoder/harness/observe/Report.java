package dev.stubcoder.harness.observe;

/** How much a run reports beyond its outcome. */
public enum Report {
    /** No values are traced. */
    BRIEF,
    /** The constants of the code that ran for the first time. */
    NEW_CONSTANTS,
    /** The constants of all code that ran, and the variables. */
    FULL
}
