package dev.stubcoder.probe;

import java.util.function.BooleanSupplier;

/**
 * Runs one test by plain JUnit, and exits with 0 only if it passed.
 *
 * <p>Arguments: {@code jupiter} or {@code junit4}, the class and the method.
 */
public final class Plain {
    private Plain() {}

    public static void main(String[] arguments) {
        int status = 0;
        try {
            run(arguments);
        } catch (Throwable failure) {
            failure.printStackTrace();
            status = 1;
        }
        // Threads that the test left behind must not keep the JVM alive.
        System.exit(status);
    }

    private static void run(String[] arguments) throws Exception {
        Class<?> type = Class.forName(arguments[1]);
        BooleanSupplier test =
                arguments[0].equals("jupiter") ? new JupiterRun(type, arguments[2]) : new JUnit4Run(type, arguments[2]);
        if (!test.getAsBoolean()) {
            throw new IllegalStateException("The test failed or was not found.");
        }
    }
}
