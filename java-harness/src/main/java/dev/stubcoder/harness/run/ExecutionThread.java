package dev.stubcoder.harness.run;

import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;

/**
 * Runs executions on a new thread, which the calling thread watches. Starting a thread costs about as much as a quick
 * test does, so one goes on to the next execution for as long as its thread-local values are all that a run leaves on
 * it.
 */
final class ExecutionThread {
    private final BooleanSupplier hasMore;
    private final UnaryOperator<Execution> next;
    private volatile Execution current;
    private boolean isRunning;

    /** {@code next} takes an execution that has ended, and gives the one to follow it. Both run on the new thread. */
    ExecutionThread(Execution first, BooleanSupplier hasMore, UnaryOperator<Execution> next) {
        this.current = first;
        this.hasMore = hasMore;
        this.next = next;
    }

    static void runAlone(Execution execution) throws InterruptedException, ExecutionException {
        new ExecutionThread(execution, () -> false, UnaryOperator.identity()).run();
    }

    /** Returns the last execution, which {@code next} was not given. */
    Execution run() throws InterruptedException, ExecutionException {
        FutureTask<Void> task = new FutureTask<>(this::work, null);
        Thread thread = new Thread(task, "main");
        thread.start();
        boolean isStuck = false;
        while (thread.isAlive() && !isStuck) {
            thread.join(current.watchdog.tick());
            isStuck = giveUp();
        }
        if (!isStuck) {
            task.get();
        }
        current.conclude(isStuck);
        return current;
    }

    private void work() {
        while (true) {
            begin();
            current.runHere();
            if (!end() || !hasMore.getAsBoolean() || !current.leavesThreadReusable() || !ThreadLocals.clear()) {
                return;
            }
            current.conclude(false);
            current = next.apply(current);
        }
    }

    private synchronized void begin() {
        current.watchdog.watch(Thread.currentThread());
        isRunning = true;
    }

    /** Returns false if the execution was given up meanwhile. */
    private synchronized boolean end() {
        boolean wasRunning = isRunning;
        isRunning = false;
        return wasRunning;
    }

    /** Under the lock, so that the watchdog never interrupts one execution for the fault of the one before. */
    private synchronized boolean giveUp() {
        return isRunning && !current.watchdog.look() && end();
    }
}
