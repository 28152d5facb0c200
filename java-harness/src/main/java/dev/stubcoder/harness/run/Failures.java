package dev.stubcoder.harness.run;

import com.google.gson.JsonObject;
import dev.stubcoder.harness.types.Access;
import dev.stubcoder.harness.wire.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Describes why a test failed. */
final class Failures {
    private static final int MAX_MESSAGE = 4_000;
    private static final int MAX_CAUSES = 6;
    private static final Pattern CAST = Pattern.compile("cannot be cast to (?:class )?([\\w.$]+)");

    private static final Map<String, FailureKind> MOCKITO_COMPLAINTS = Map.of(
            "org.mockito.exceptions.misusing.UnnecessaryStubbingException", FailureKind.UNUSED_STUB,
            "org.mockito.exceptions.misusing.PotentialStubbingProblem", FailureKind.ARGUMENT_MISMATCH,
            "org.mockito.exceptions.misusing.WrongTypeOfReturnValue", FailureKind.UNFIT_REACTION,
            "org.mockito.exceptions.misusing.CannotStubVoidMethodWithReturnValue", FailureKind.UNFIT_REACTION);
    private static final Pattern UNFIT_REACTION = Pattern.compile(
            "Only void methods can doNothing|Checked exception is invalid|Cannot call abstract real method");

    private Failures() {}

    static JsonObject of(FailureKind kind, String message) {
        return Json.object("kind", kind, "message", message);
    }

    static JsonObject of(Throwable failure, Access access) {
        List<Throwable> chain = new ArrayList<>();
        for (Throwable cause = failure; cause != null && chain.size() < MAX_CAUSES; cause = cause.getCause()) {
            chain.add(cause);
        }
        StringBuilder message = new StringBuilder();
        FailureKind kind = failure instanceof AssertionError ? FailureKind.ASSERTION : FailureKind.EXCEPTION;
        Integer line = null;
        for (Throwable cause : chain) {
            message.append(
                            cause == failure
                                    ? ""
                                    : "\nCaused by " + cause.getClass().getName() + ": ")
                    .append(message(cause));
            kind = kind(cause, kind);
            for (StackTraceElement frame : cause.getStackTrace()) {
                if (line == null && frame.getLineNumber() > 0 && access.isInTestFile(frame.getClassName())) {
                    line = frame.getLineNumber();
                }
            }
        }
        Matcher cast = CAST.matcher(message);
        String wanted = cast.find() ? cast.group(1) : null;
        message.setLength(Math.min(message.length(), MAX_MESSAGE));
        return Json.object(
                "kind",
                kind,
                "class",
                failure.getClass().getName(),
                "message",
                message.toString(),
                "line",
                line,
                "cause",
                wanted == null ? null : Json.object("cast", wanted));
    }

    private static FailureKind kind(Throwable cause, FailureKind otherwise) {
        if (cause instanceof VirtualMachineError) {
            return FailureKind.RUNAWAY;
        }
        String name = cause.getClass().getName();
        boolean isUnfit = name.equals("org.mockito.exceptions.base.MockitoException")
                && UNFIT_REACTION.matcher(message(cause)).find();
        return isUnfit ? FailureKind.UNFIT_REACTION : MOCKITO_COMPLAINTS.getOrDefault(name, otherwise);
    }

    /** The exception may be the project's own, or a mock. */
    private static String message(Throwable failure) {
        try {
            return failure.getMessage() == null ? "" : failure.getMessage();
        } catch (RuntimeException broken) {
            return "";
        }
    }
}
