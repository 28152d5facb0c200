package dev.stubcoder.harness.protocol;

/** Why a run failed. The server's type of the same name explains each. */
public enum FailureKind {
    ASSERTION,
    EXCEPTION,
    UNUSED_STUB,
    ARGUMENT_MISMATCH,
    UNFIT_REACTION,
    INVALID,
    BLOCKED,
    RUNAWAY,
    SIDE_EFFECT,
    SKIPPED,
    NOT_FOUND
}
