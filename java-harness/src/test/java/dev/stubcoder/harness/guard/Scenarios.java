package dev.stubcoder.harness.guard;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.function.Executable;

/** The guarded side of {@link GuardTest}: an agent, and a main method that runs one scenario in the working folder. */
public abstract class Scenarios {
    static final int PASSED = 42;

    final Path root = Path.of("").toAbsolutePath();
    final Path temp = Path.of(System.getProperty("java.io.tmpdir"));
    final Path project = root.resolve("project");
    final Path build = Files.createDirectories(project.resolve("target"));
    final Path kept = Files.writeString(project.resolve("kept.txt"), "kept");
    final Path fresh = project.resolve("fresh");

    Scenarios() throws IOException {}

    public static void premain(String options, Instrumentation instrumentation) {
        Guard.install(instrumentation);
    }

    /** The argument is {@code Class.method}. */
    public static void main(String[] arguments) throws Exception {
        String[] name = arguments[0].split("\\.");
        Class<?> type = Class.forName(Scenarios.class.getPackageName() + "." + name[0]);
        Scenarios scenarios = (Scenarios) type.getDeclaredConstructor().newInstance();
        Guard.configure(scenarios.project, scenarios.build, false);
        Guard.enforce();
        type.getDeclaredMethod(name[1]).invoke(scenarios);
        assertEquals(List.of(), Guard.drain());
        assertEquals("kept", Files.readString(scenarios.kept));
        Guard.halt(PASSED);
    }

    static void assertStopped(String phrase, Executable... attempts) {
        for (Executable attempt : attempts) {
            assertThrows(Exception.class, attempt, phrase);
            assertEquals(List.of(phrase), Guard.drain());
        }
    }

    /** Runs it as the test's first run, and then as a candidate. */
    static void learn(Executable usual) throws Throwable {
        Guard.learn();
        usual.execute();
        Guard.enforce();
        usual.execute();
    }

    /** Makes a file that was there before the search. */
    static Path existing(Path file, String text) throws Exception {
        return Guard.unguarded(() -> Files.writeString(file, text));
    }
}
