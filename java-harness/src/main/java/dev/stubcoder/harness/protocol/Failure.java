package dev.stubcoder.harness.protocol;

import com.google.gson.annotations.SerializedName;

/** Why a test did not pass. */
public final class Failure extends Data {
    public FailureKind kind;

    @SerializedName("class")
    public String className;
    /** For people only. */
    public String message;
    /** In the test file. */
    public Integer line;
    /** The innermost line of production code on the way to it. */
    public Place place;

    public Cause cause;
    /** What an assertion expected, and what it got. */
    public Pair<Value, Value> operands;

    public static Failure of(FailureKind kind, String message) {
        Failure failure = new Failure();
        failure.kind = kind;
        failure.message = message;
        return failure;
    }
}
