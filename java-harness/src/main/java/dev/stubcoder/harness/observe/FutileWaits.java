package dev.stubcoder.harness.observe;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The places where a test has waited in vain, without a time limit and with no other thread at work for it. A later
 * candidate that waits there, as on another future that nothing completes, need not be waited for.
 */
public final class FutileWaits {
    private final Set<List<StackTraceElement>> stacks = ConcurrentHashMap.newKeySet();
    private volatile boolean hasOtherThreads;

    public boolean areKnown() {
        return !hasOtherThreads && !stacks.isEmpty();
    }

    public void add(Thread waiting) {
        if (waiting.getState() == Thread.State.WAITING) {
            stacks.add(place(waiting));
        }
    }

    public boolean holds(Thread test) {
        return areKnown() && test.getState() == Thread.State.WAITING && stacks.contains(place(test));
    }

    /** Another thread ran the project's code, so one may end any wait, in any later run too. */
    void noteOtherThread() {
        hasOtherThreads = true;
    }

    /** The frames down to the first reflective call, below which they change as the JVM warms up. */
    private static List<StackTraceElement> place(Thread thread) {
        return Stream.of(thread.getStackTrace())
                .takeWhile(frame -> !frame.getClassName().startsWith("jdk.internal.reflect."))
                .collect(Collectors.toList());
    }
}
