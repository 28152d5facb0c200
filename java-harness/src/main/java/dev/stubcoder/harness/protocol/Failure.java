package dev.stubcoder.harness.protocol;

import com.google.gson.annotations.SerializedName;
import java.util.List;

/** Why a test did not pass. */
public final class Failure extends Data {
    private static final int MAX_MESSAGE = 4_000;

    public FailureKind kind;

    @SerializedName("class")
    public String className;
    /** For people only. */
    public String message;
    /** In the test file. */
    public Integer line;
    /** The innermost line of production code on the way to it. */
    public Place place;

    /** The lines of production code on the way to it, the outermost first. */
    public List<Place> trail;

    public Cause cause;
    /** What an assertion expected, and what it got. */
    public Pair<Value, Value> operands;

    public static Failure of(FailureKind kind, String message) {
        Failure failure = new Failure();
        failure.kind = kind;
        failure.message = shortened(message);
        return failure;
    }

    /** The start of a message from the test's code, which may be null or of any length. */
    public static String shortened(String message) {
        return message == null ? "" : message.substring(0, Math.min(message.length(), MAX_MESSAGE));
    }
}
