package dev.stubcoder.harness.run;

import dev.stubcoder.harness.protocol.Place;
import dev.stubcoder.harness.observe.Recorder;
import com.google.gson.JsonElement;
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

    /** A proof has no recorder, and its failures no operands. */
    static JsonObject of(Throwable failure, Suite suite, Recorder recorder) {
        List<Throwable> chain = new ArrayList<>();
        for (Throwable cause = failure; cause != null && chain.size() < MAX_CAUSES; cause = cause.getCause()) {
            chain.add(cause);
        }
        StringBuilder message = new StringBuilder();
        FailureKind kind = failure instanceof AssertionError ? FailureKind.ASSERTION : FailureKind.EXCEPTION;
        Integer line = null;
        Place place = null;
        JsonElement cause = null;
        List<Object> operands = null;
        for (Throwable link : chain) {
            String text = message(link);
            message.append(link == failure ? "" : "\nCaused by " + link.getClass().getName() + ": ").append(text);
            kind = kind(link, kind);
            cause = cause == null ? Causes.of(link, text, () -> recorder == null ? null : recorder.nullOrigin()) : cause;
            operands = operands == null && link instanceof AssertionError ? AssertionOperands.of(link, text) : operands;
            Place own = null;
            for (StackTraceElement frame : link.getStackTrace()) {
                if (frame.getLineNumber() <= 0) {
                    continue;
                } else if (suite.access.isInTestFile(frame.getClassName())) {
                    line = line == null ? Integer.valueOf(frame.getLineNumber()) : line;
                } else if (own == null && !isOfMock(link, frame) && suite.world.isProduction(frame.getClassName())) {
                    own = new Place(Place.fileOf(frame.getClassName(), frame.getFileName()), frame.getLineNumber());
                }
            }
            place = own == null ? place : own;
        }
        message.setLength(Math.min(message.length(), MAX_MESSAGE));
        return Json.object(
                "kind", kind,
                "class", failure.getClass().getName(),
                "message", message.toString(),
                "line", line,
                "place", Json.place(place),
                "cause", cause,
                "operands", operands == null || recorder == null ? null : Json.tuple(recorder.describe(operands.get(0)), recorder.describe(operands.get(1))));
    }

    /** Mockito's complaint about a call starts with the mocked method itself, when it is a class's. */
    private static boolean isOfMock(Throwable thrown, StackTraceElement frame) {
        return thrown.getClass().getName().startsWith("org.mockito.exceptions.verification.")
                && frame.equals(thrown.getStackTrace()[0]);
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
            String message = failure.getMessage();
            return message == null ? "" : message.substring(0, Math.min(message.length(), MAX_MESSAGE));
        } catch (RuntimeException broken) {
            return "";
        }
    }
}
