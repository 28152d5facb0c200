package dev.stubcoder.harness.observe;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Ends the work that earlier runs left on other threads. Code that starts a polling thread does so in every run, and a
 * hundred of those leave no time for the test. An interrupt would not do, since such loops often swallow it.
 */
final class LeftOverThreads {
    /** Fewer may be a singleton's own, which serve the later runs too. */
    private static final int TOLERATED = 8;

    private static final Set<Thread> CALLERS = ConcurrentHashMap.newKeySet();
    private static final ThreadLocal<State> STATE = ThreadLocal.withInitial(() -> State.WORKING);

    private enum State {
        WORKING,
        TO_BE_STOPPED,
        UNWINDING
    }

    private LeftOverThreads() {}

    /** This thread has called a mock of a run that has ended. */
    static void noteStaleCall() {
        CALLERS.removeIf(thread -> !thread.isAlive());
        CALLERS.add(Thread.currentThread());
        if (CALLERS.size() > TOLERATED) {
            STATE.set(State.TO_BE_STOPPED);
        }
    }

    /** Throws once, and again from each catch clause in the way. A pool's next task on this thread runs as usual. */
    static void step(boolean startsCatchClause) {
        State state = STATE.get();
        if (state == State.TO_BE_STOPPED || state == State.UNWINDING && startsCatchClause) {
            STATE.set(State.UNWINDING);
            throw new Stopped();
        } else if (state == State.UNWINDING) {
            STATE.set(State.WORKING);
        }
    }
}
