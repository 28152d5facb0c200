package dev.stubcoder.harness.run;

import dev.stubcoder.harness.observe.Recorder;
import dev.stubcoder.harness.protocol.FailureKind;
import java.util.Map;

/**
 * Ends a run that waits or computes for too long. Time spent loading classes or setting up does not count as waiting.
 */
final class Watchdog {
    private static final long TICK = 5;
    private static final long SHORT_TICK = 1;
    private static final long MAX_WAIT = 250;
    private static final int MAX_REPRIEVES = 6;
    private static final long MAX_SLEEP = 8_000;
    private static final long MAX_BODY = 10_000;
    private static final long GRACE = 1_500;

    private final Recorder recorder;
    private final int patience;
    private final long limit;
    private Thread runner;
    private long start;
    private long lastLook;
    private FailureKind kind;
    /** Milliseconds: spent in the test's body, spent waiting since its last site, and spent since it was stopped. */
    private long inBody;

    private long waited;
    private long overdue;
    private int reprieves;
    private int sitesPassed;

    /** Without a recorder only the {@code limit}, in milliseconds, applies. */
    Watchdog(Recorder recorder, int patience, long limit) {
        this.recorder = recorder;
        this.patience = patience;
        this.limit = limit;
    }

    /** The kind of failure if the run had to be stopped, else null. */
    FailureKind kind() {
        return kind;
    }

    /** The run begins now. */
    void watch(Thread thread) {
        runner = thread;
        start = System.nanoTime();
        lastLook = start;
    }

    /** The milliseconds between looks. */
    long tick() {
        return recorder != null && recorder.context.futileWaits.areKnown() ? SHORT_TICK : TICK;
    }

    /** Returns false if the thread cannot be stopped, and the JVM must go. */
    boolean look() {
        long now = System.nanoTime();
        // A pause of the whole process is not the test's doing.
        look(Math.min(4 * TICK, (now - lastLook) / 1_000_000), (now - start) / 1_000_000 > limit);
        lastLook = now;
        return overdue <= GRACE;
    }

    private void look(long elapsed, boolean isLate) {
        Thread test = recorder == null ? null : recorder.testThread();
        if (test == null || recorder.sitesPassed() != sitesPassed) {
            sitesPassed = recorder == null ? 0 : recorder.sitesPassed();
            waited = 0;
            reprieves = 0;
        }
        inBody = test == null ? 0 : inBody + elapsed;
        boolean waits = test != null && test.getState() != Thread.State.RUNNABLE;
        waited += waits ? elapsed : 0;
        if (isLate || inBody > MAX_BODY * patience || overdue > 0) {
            stop(test, FailureKind.RUNAWAY, "it ran for too long");
            overdue += Math.max(1, elapsed);
        } else if (waits && waitsInVain(test)) {
            stop(test, FailureKind.BLOCKED, "it waits for something that does not happen");
            overdue = 1;
        }
        // The body has ended, and the tear-down gets its time.
        if (test == null && !isLate) {
            overdue = 0;
        }
    }

    private boolean waitsInVain(Thread test) {
        if (waited <= MAX_WAIT * patience) {
            return patience == 1 && recorder.isAlone() && recorder.context.futileWaits.holds(test);
        }
        waited = 0;
        if (inBody < MAX_SLEEP * patience && sleepsOnPurpose(test)
                || reprieves++ < MAX_REPRIEVES && othersAreWorking(test)) {
            return false;
        } else if (recorder.isAlone()) {
            recorder.context.futileWaits.add(test);
        }
        return true;
    }

    private void stop(Thread test, FailureKind why, String reason) {
        kind = kind == null ? why : kind;
        if (recorder != null && test != null) {
            recorder.budget.stop(reason);
        }
        (test == null ? runner : test).interrupt();
        if (recorder != null) {
            recorder.cancelAwaitedFutures();
        }
    }

    /** Whether the test sleeps, itself or through a helper that is named for that. */
    private boolean sleepsOnPurpose(Thread test) {
        StackTraceElement[] frames = test.getStackTrace();
        for (StackTraceElement frame : frames) {
            if (!frame.getClassName().startsWith("java.")
                    && !frame.getClassName().startsWith("org.mockito.")
                    && !frame.getMethodName().startsWith("sleep")) {
                boolean timed = test.getState() == Thread.State.TIMED_WAITING;
                return timed
                        && frames[0].getMethodName().startsWith("sleep")
                        && recorder.context.access.isInTestFile(frame.getClassName());
            }
        }
        return false;
    }

    private static boolean othersAreWorking(Thread test) {
        for (Map.Entry<Thread, StackTraceElement[]> entry :
                Thread.getAllStackTraces().entrySet()) {
            Thread thread = entry.getKey();
            if (thread != Thread.currentThread()
                    && thread.getState() == Thread.State.RUNNABLE
                    && entry.getValue().length > 0
                    && (thread == test || !entry.getValue()[0].isNativeMethod())) {
                return true;
            }
        }
        return false;
    }
}
