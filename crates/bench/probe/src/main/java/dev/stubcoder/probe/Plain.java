package dev.stubcoder.probe;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.BooleanSupplier;

/**
 * Runs one test by plain JUnit, and exits with 0 only if it passed.
 *
 * <p>Arguments: {@code jupiter} or {@code junit4}, the class, the method, and optionally a number of seconds and a
 * file. With those it reruns the test for that long to warm up and as long again, and writes the runs a second.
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
        pass(test);
        if (arguments.length > 3) {
            long nanos = Long.parseLong(arguments[3]) * 1_000_000_000L;
            rate(test, nanos);
            Files.writeString(Path.of(arguments[4]), Double.toString(rate(test, nanos)));
        }
    }

    private static double rate(BooleanSupplier test, long nanos) {
        long start = System.nanoTime();
        int runs = 0;
        do {
            pass(test);
            runs++;
        } while (System.nanoTime() - start < nanos);
        return runs * 1e9 / (System.nanoTime() - start);
    }

    private static void pass(BooleanSupplier test) {
        if (!test.getAsBoolean()) {
            throw new IllegalStateException("The test failed or was not found.");
        }
    }
}
