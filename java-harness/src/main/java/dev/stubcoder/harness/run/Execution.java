package dev.stubcoder.harness.run;

import dev.stubcoder.harness.failures.Failures;
import dev.stubcoder.harness.frameworks.Framework;
import dev.stubcoder.harness.guard.Guard;
import dev.stubcoder.harness.interpret.Candidate;
import dev.stubcoder.harness.mockito.Mocks;
import dev.stubcoder.harness.mockito.NewMocks;
import dev.stubcoder.harness.observe.Recorder;
import dev.stubcoder.harness.protocol.Failure;
import dev.stubcoder.harness.protocol.FailureKind;
import dev.stubcoder.harness.types.Untrusted;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;

/** One run of some tests on an {@link ExecutionThread}, and its result. */
final class Execution implements Framework.Listener {
    final Set<Object> mocks = Collections.synchronizedSet(Collections.newSetFromMap(new IdentityHashMap<>()));
    Failure failure;
    List<String> stopped = List.of();
    /** What it did to a store of the user's, or null. */
    String store;
    /** The JVM cannot be trusted after this run. */
    boolean poisoned;

    final Watchdog watchdog;
    final Recorder recorder;
    final long start = System.nanoTime();

    private final TestClasses classes;
    private final Consumer<Framework.Listener> tests;
    private final Candidate candidate;
    private final RegisteredMBeans mbeans = new RegisteredMBeans();
    private int passes;
    /** A skipped row or a retried attempt does not count against a test that also ran. */
    private Failure whyNotRun = Failure.of(FailureKind.NOT_FOUND, "the test framework found no such test");

    /** A proof has neither a recorder nor a candidate. */
    Execution(
            TestClasses classes,
            Consumer<Framework.Listener> tests,
            Watchdog watchdog,
            Recorder recorder,
            Candidate candidate) {
        this.classes = classes;
        this.tests = tests;
        this.watchdog = watchdog;
        this.recorder = recorder;
        this.candidate = candidate;
    }

    /** Whether the thread that ran it holds nothing of it but thread-local values. Asked on that thread. */
    boolean leavesThreadReusable() {
        Thread thread = Thread.currentThread();
        return !poisoned
                && watchdog.kind() == null
                && !recorder.hasScopedMock()
                && !thread.isInterrupted()
                && thread.getName().equals("main");
    }

    /** Settles the result, once the run has ended or was given up. */
    void conclude(boolean isStuck) {
        poisoned |= isStuck;
        Recorder.stop();
        Candidate.setCurrent(null);
        // A Spring context outlives the run that starts it, and keeps its MBeans.
        if (!isStuck && !classes.loader.isLayered()) {
            mbeans.restore();
        }
        Guard.endRun();
        stopped = Guard.drain();
        store = Guard.drainStore();
        OptionalInt exit = Guard.drainExit();
        String exceeded = recorder == null ? null : recorder.budget.reason();
        if (!stopped.isEmpty()) {
            failure = Failure.of(FailureKind.SIDE_EFFECT, String.join(", ", stopped));
        } else if (candidate != null && candidate.fault() != null) {
            failure = Failure.of(FailureKind.INVALID, candidate.fault().toString());
            failure.cause = Failures.ofOwnCode(candidate.fault(), candidate.undefined());
        } else if (exit.isPresent()) {
            failure = Failure.of(FailureKind.RUNAWAY, "it calls System.exit(" + exit.getAsInt() + ")");
        } else if (exceeded != null || watchdog.kind() != null) {
            failure = Failure.of(
                    watchdog.kind() == null ? FailureKind.RUNAWAY : watchdog.kind(),
                    exceeded == null ? "it ran for too long" : exceeded);
        } else if (failure == null && passes == 0) {
            failure = whyNotRun;
        }
        if (recorder != null) {
            recorder.testEnded(failure == null);
        }
    }

    void runHere() {
        Thread.currentThread().setContextClassLoader(classes.loader);
        Guard.beginRun(candidate != null && candidate.isAltered());
        Candidate.setCurrent(candidate);
        try {
            if (Mocks.ARE_POSSIBLE) {
                Mocks.shareConfiguration();
                Mocks.forgetClassesOfOtherLoaders(classes.loader);
                NewMocks.listen(this::noteMock, candidate == null ? type -> {} : candidate::noteStaticMock);
            }
            if (recorder != null) {
                recorder.start();
            }
            tests.accept(this);
        } catch (RuntimeException | Error thrown) {
            failed(thrown);
        }
    }

    @Override
    public void passed() {
        passes++;
        ended(true);
    }

    @Override
    public void failed(Throwable thrown) {
        if (recorder != null && thrown instanceof AssertionError) {
            recorder.oracles.blameStep(String.valueOf(Untrusted.read(thrown::getMessage, "")));
        }
        ended(false);
        poisoned |= thrown instanceof OutOfMemoryError;
        failure = failure == null
                ? new Failures(classes.access, classes.loader::isProduction, recorder).describe(thrown)
                : failure;
    }

    @Override
    public void skipped(String reason) {
        ended(false);
        whyNotRun = Failure.of(FailureKind.SKIPPED, reason);
    }

    private void noteMock(Object mock) {
        mocks.add(mock);
        if (recorder != null && recorder.audit != null) {
            recorder.audit.watch(mock);
        }
    }

    private void ended(boolean passed) {
        if (recorder != null) {
            recorder.testEnded(passed);
            candidate.testEnded();
        }
    }
}
