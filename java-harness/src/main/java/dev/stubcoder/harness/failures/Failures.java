package dev.stubcoder.harness.failures;

import dev.stubcoder.harness.mockito.Strictness;
import dev.stubcoder.harness.observe.Recorder;
import dev.stubcoder.harness.protocol.Cause;
import dev.stubcoder.harness.protocol.Failure;
import dev.stubcoder.harness.protocol.FailureKind;
import dev.stubcoder.harness.protocol.Pair;
import dev.stubcoder.harness.protocol.Place;
import dev.stubcoder.harness.types.Access;
import dev.stubcoder.harness.types.Untrusted;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Reads the exception of a failed test, with its causes, into typed data. */
public final class Failures {
    private static final int MAX_CAUSES = 6;
    private static final int MAX_TRAIL = 8;
    private static final Set<String> UNFIT_RETURNS = Set.of(
            "org.mockito.exceptions.misusing.WrongTypeOfReturnValue",
            "org.mockito.exceptions.misusing.CannotStubVoidMethodWithReturnValue");
    private static final Pattern UNFIT_REACTION = Pattern.compile(
            "Only void methods can doNothing|Checked exception is invalid|Cannot call abstract real method");

    private final Access access;
    private final Predicate<String> isProduction;
    private final Recorder recorder;

    /** {@code isProduction} takes a class's binary name. A proof has no recorder, and its failures have no operands. */
    public Failures(Access access, Predicate<String> isProduction, Recorder recorder) {
        this.access = access;
        this.isProduction = isProduction;
        this.recorder = recorder;
    }

    public Failure describe(Throwable thrown) {
        Failure failure =
                Failure.of(thrown instanceof AssertionError ? FailureKind.ASSERTION : FailureKind.EXCEPTION, "");
        failure.className = thrown.getClass().getName();
        Throwable link = thrown;
        for (int count = 0; link != null && count < MAX_CAUSES; count++, link = Untrusted.read(link::getCause, null)) {
            String text = message(link);
            failure.message +=
                    count == 0 ? text : "\nCaused by " + link.getClass().getName() + ": " + text;
            failure.kind = kind(link, text, failure.kind);
            if (failure.cause == null) {
                failure.cause = Causes.of(link, text, () -> recorder == null ? null : recorder.nullOrigin());
            }
            if (failure.operands == null && recorder != null && link instanceof AssertionError) {
                List<Object> operands = AssertionOperands.of(link, text);
                failure.operands = operands == null
                        ? null
                        : new Pair<>(
                                recorder.describe(operands.get(0), false), recorder.describe(operands.get(1), true));
            }
            locate(link, failure);
        }
        failure.message =
                Failure.shortened(recorder == null ? failure.message : recorder.taints.masked(failure.message));
        return failure;
    }

    /** Why a candidate's own code threw, if it did so in defining that variable; else {@code variable} is null. */
    public static Cause ofOwnCode(Throwable fault, Integer variable) {
        Cause unmockable = Causes.unmockable(message(fault));
        return unmockable == null && variable != null ? Causes.refused(variable, message(fault)) : unmockable;
    }

    /** The test's line is that of the outermost exception, and the place that of the innermost. */
    private void locate(Throwable thrown, Failure failure) {
        List<StackTraceElement> frames = Untrusted.read(() -> List.of(thrown.getStackTrace()), List.of());
        // A failed verification starts with the mocked method itself, if that is a class's.
        boolean seeksPlace = !thrown.getClass().getName().startsWith("org.mockito.exceptions.verification.");
        List<Place> trail = new ArrayList<>();
        for (StackTraceElement frame : frames) {
            int line = frame.getLineNumber();
            if (line > 0 && failure.line == null && access.isInTestFile(frame.getClassName())) {
                failure.line = line;
            } else if (line > 0 && seeksPlace && isProduction.test(frame.getClassName())) {
                trail.add(0, new Place(Place.fileOf(frame.getClassName(), frame.getFileName()), line));
            }
        }
        if (!trail.isEmpty()) {
            failure.place = trail.get(trail.size() - 1);
            failure.trail = trail.subList(0, Math.min(trail.size(), MAX_TRAIL));
        }
    }

    private static FailureKind kind(Throwable thrown, String message, FailureKind otherwise) {
        String name = thrown.getClass().getName();
        if (thrown instanceof VirtualMachineError) {
            return FailureKind.RUNAWAY;
        } else if (UNFIT_RETURNS.contains(name)
                || name.equals("org.mockito.exceptions.base.MockitoException")
                        && UNFIT_REACTION.matcher(message).find()) {
            return FailureKind.UNFIT_REACTION;
        }
        FailureKind complaint = Strictness.complaintIn(thrown);
        return complaint == null ? otherwise : complaint;
    }

    /** The exception may be the project's own, or a mock. */
    private static String message(Throwable thrown) {
        return Failure.shortened(Untrusted.read(thrown::getMessage, ""));
    }
}
