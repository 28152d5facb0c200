package dev.stubcoder.harness.types;

import java.util.function.Supplier;

/**
 * Reads the test's objects. Even a method of the JDK can forward to a mock or to the project's code, and so can throw
 * anything, overflow the stack or return null.
 */
public final class Untrusted {
    private Untrusted() {}

    /** What the reading gives, or {@code otherwise} if it throws or gives null. */
    public static <T> T read(Supplier<? extends T> reading, T otherwise) {
        try {
            T value = reading.get();
            return value == null ? otherwise : value;
        } catch (Throwable unreadable) {
            return otherwise;
        }
    }

    /** Gives up the reading where it throws. */
    public static void run(Runnable reading) {
        read(
                () -> {
                    reading.run();
                    return null;
                },
                null);
    }
}
