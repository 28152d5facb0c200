package dev.stubcoder.harness;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryMXBean;

/** Tells when tests have left so much behind in this JVM that a new one is the better home for the next request. */
final class Wear {
    private static final int MAX_THREADS = 150;
    private static final long MAX_RETAINED = 330L << 20;

    private Wear() {}

    static boolean isWorn() {
        if (Thread.activeCount() > MAX_THREADS) {
            return true;
        } else if (retained() <= MAX_RETAINED) {
            return false;
        }
        System.gc();
        return retained() > MAX_RETAINED * 9 / 10;
    }

    private static long retained() {
        MemoryMXBean memory = ManagementFactory.getMemoryMXBean();
        return memory.getHeapMemoryUsage().getUsed()
                + memory.getNonHeapMemoryUsage().getUsed();
    }
}
