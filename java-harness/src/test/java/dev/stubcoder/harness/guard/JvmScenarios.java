package dev.stubcoder.harness.guard;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.function.Executable;
import org.mockito.MockMakers;
import org.mockito.Mockito;

/** Requests, threads, processes and the end of the JVM. */
final class JvmScenarios extends Scenarios {
    JvmScenarios() throws IOException {}

    void whatWasLearnedStaysAllowedUntilTheNextRequest() throws Throwable {
        Executable usual = () -> {
            Files.delete(Files.writeString(fresh, ""));
            Files.delete(Files.createTempFile(project, "random", ""));
            Files.delete(Files.writeString(
                    File.createTempFile("random", "", project.toFile()).toPath(), "text"));
            assertEquals(0, new ProcessBuilder("true", "usual").start().waitFor());
            assertThrows(UnknownHostException.class, () -> InetAddress.getByName("usual.invalid"));
        };
        learn(usual);
        assertStopped("deleting " + kept, () -> Files.delete(kept));
        assertStopped(
                "starting the process true",
                () -> new ProcessBuilder("true", "other").start(),
                () -> new ProcessBuilder("true", "usual")
                        .directory(project.toFile())
                        .start());
        Guard.endRequest();
        Guard.configure(project, build, false);
        assertStopped("creating " + fresh, usual);
        Guard.configure(project, build, true);
        usual.execute();
        Guard.beginRun(true);
        assertStopped("starting the process true", usual);
    }

    void otherThreadsAreGuardedWhileTheHarnessIsNot() throws Exception {
        Guard.unguarded(() -> {
            Guard.unguarded(() -> Files.writeString(fresh, "nested"));
            Files.writeString(fresh, "ours");
            return CompletableFuture.supplyAsync(kept.toFile()::delete)
                    .exceptionally(swallowed -> false)
                    .get();
        });
        assertEquals(List.of("deleting " + kept), Guard.drain());
        assertStopped("deleting " + fresh, fresh.toFile()::delete);
    }

    void exitIsStoppedInEveryMode() {
        assertThrows(Error.class, () -> System.exit(3));
        assertEquals(OptionalInt.of(3), Guard.drainExit());
        Guard.configure(project, build, true);
        Guard.learn();
        assertThrows(Error.class, () -> Runtime.getRuntime().halt(4));
        assertEquals(OptionalInt.of(4), Guard.drainExit());
        assertEquals(OptionalInt.empty(), Guard.drainExit());
    }

    void waitsForASignal() throws Exception {
        System.out.print('!');
        System.out.flush();
        Thread.sleep(60_000);
    }

    void mockitoAttachesAndMocksTheHookedClasses() {
        File mock = Mockito.mock(File.class, Mockito.withSettings().mockMaker(MockMakers.INLINE));
        assertFalse(mock.delete());
        assertStopped("deleting " + kept, kept.toFile()::delete);
    }
}
