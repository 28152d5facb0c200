package dev.stubcoder.harness.observe;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Stops a test that loops, by throwing from the probes. It throws once, so that the tear-down can run, unless the code
 * keeps catching it.
 */
public final class ExecutionBudget {
    private static final long BLOCKS = 20_000_000;
    /** A run with a fault gets this many, and a multiple of what the test takes without one. */
    private static final long BLOCKS_WITH_FAULT = 50_000;

    private static final int SLOWDOWN_BY_FAULT = 4;
    private static final String LOOPS = "the code under test loops without end";
    private static final int CALLS = 1_500;
    private static final int THROWS_BEFORE_PERSISTING = 12;

    private final int patience;
    private final AtomicInteger calls = new AtomicInteger();
    private final AtomicLong faultsLeft = new AtomicLong();
    private long blocksLeft;
    private int throwsMade;
    private volatile boolean isStopping;
    private volatile String reason;

    ExecutionBudget(int patience) {
        this.patience = patience;
        blocksLeft = BLOCKS * patience;
    }

    public void stop(String why) {
        reason = reason == null ? why : reason;
        isStopping = true;
    }

    /** Why the run was stopped, or null. */
    public String reason() {
        return reason;
    }

    /** Meaningful for a run without a fault that was not stopped. */
    long blocksSpent() {
        return BLOCKS * patience - blocksLeft;
    }

    /** Called on the test's thread as its body begins. Many faults make a loop endless, so each must cost little. */
    void limitForFault(long blocksWithoutFault) {
        blocksLeft = Math.min(blocksLeft, BLOCKS_WITH_FAULT * patience + SLOWDOWN_BY_FAULT * blocksWithoutFault);
        faultsLeft.set(blocksLeft);
    }

    /** The blocks of other threads are not counted, so a loop there is ended by taking its fault away. */
    boolean allowsFault() {
        boolean allows = faultsLeft.decrementAndGet() >= 0;
        if (!allows && reason == null) {
            stop(LOOPS);
        }
        return allows;
    }

    /** Called on the test's thread only. */
    void step() {
        if (--blocksLeft < 0) {
            stop(LOOPS);
        }
        if (isStopping) {
            isStopping = ++throwsMade > THROWS_BEFORE_PERSISTING;
            blocksLeft = BLOCKS / 100;
            throw new Stopped();
        }
    }

    void countCall() {
        int count = calls.incrementAndGet();
        if (count > CALLS * patience && count % 50 == 0) {
            stop("the code under test calls a mock without end");
            if (count > 2 * CALLS * patience) {
                throw new Stopped();
            }
        }
    }
}
