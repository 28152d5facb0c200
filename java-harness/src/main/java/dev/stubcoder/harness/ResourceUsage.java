package dev.stubcoder.harness;

import dev.stubcoder.harness.classloading.ProjectLoaders;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryMXBean;

/** Tells when tests have left so many threads or so much memory in this JVM that it should be replaced. */
final class ResourceUsage {
    private static final int MAX_THREADS = 60;
    private static final long MAX_RETAINED = 330L << 20;
    /** A Spring context has threads and memory of its own, and takes seconds to start again. */
    private static final int CONTEXT_FACTOR = 3;

    private ResourceUsage() {}

    static boolean isExcessive() {
        int factor = ProjectLoaders.holdsContext() ? CONTEXT_FACTOR : 1;
        long limit = factor * MAX_RETAINED;
        if (Thread.activeCount() > factor * MAX_THREADS) {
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
