package dev.stubcoder.harness;

import dev.stubcoder.harness.run.Worlds;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryMXBean;

/** Tells when tests have left so much behind in this JVM that a new one is the better home for the next request. */
final class Wear {
    private static final int MAX_THREADS = 60;
    private static final long MAX_RETAINED = 330L << 20;

    private Wear() {}

    static boolean isWorn() {
        long limit = Worlds.holdsContext() ? 3 * MAX_RETAINED : MAX_RETAINED;
        if (Thread.activeCount() > MAX_THREADS) {
            return true;
        } else if (retained() <= limit) {
            return false;
        }
        System.gc();
        return retained() > limit * 9 / 10;
    }

    private static long retained() {
        MemoryMXBean memory = ManagementFactory.getMemoryMXBean();
        return memory.getHeapMemoryUsage().getUsed()
                + memory.getNonHeapMemoryUsage().getUsed();
    }
}
