package dev.stubcoder.harness;

import dev.stubcoder.harness.compile.Javac;
import java.io.IOException;
import org.mockito.Mockito;

/**
 * Starts Mockito on the second core while the first compiles. If no request comes, as in a worker that replaces a worn
 * one, it starts the compiler too. It runs none of the project's tests.
 */
final class WarmUp {
    private static volatile boolean isAsked;

    private WarmUp() {}

    static void start() {
        System.setOut(new java.io.PrintStream(java.io.OutputStream.nullOutputStream()));
        Thread thread = new Thread(WarmUp::run, "stubcoder-warm-up");
        thread.setDaemon(true);
        thread.start();
    }

    static void noteRequest() {
        isAsked = true;
    }

    private static void run() {
        try {
            Runnable mock = Mockito.mock(Runnable.class);
            Mockito.doAnswer(invocation -> null).when(mock).run();
            mock.run();
            Mockito.verify(mock).run();
            if (!isAsked) {
                Javac.warmUp();
            }
        } catch (IOException | RuntimeException | LinkageError unusable) {
            // The first request meets the same fault, and reports it.
            return;
        }
    }
}
