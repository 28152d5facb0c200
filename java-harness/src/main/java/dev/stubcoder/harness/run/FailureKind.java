package dev.stubcoder.harness.run;

/** Why a run failed. The server's type of the same name explains each. */
enum FailureKind {
    ASSERTION("assertion"),
    EXCEPTION("exception"),
    UNUSED_STUB("unusedStub"),
    ARGUMENT_MISMATCH("argumentMismatch"),
    UNFIT_REACTION("unfitReaction"),
    INVALID("invalid"),
    BLOCKED("blocked"),
    RUNAWAY("runaway"),
    SIDE_EFFECT("sideEffect"),
    SKIPPED("skipped"),
    NOT_FOUND("notFound");

    private final String onWire;

    FailureKind(String onWire) {
        this.onWire = onWire;
    }

    @Override
    public String toString() {
        return onWire;
    }
}
