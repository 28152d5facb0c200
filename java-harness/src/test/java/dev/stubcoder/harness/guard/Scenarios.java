package dev.stubcoder.harness.guard;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.lang.instrument.Instrumentation;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.AsynchronousSocketChannel;
import java.nio.channels.DatagramChannel;
import java.nio.channels.FileChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SecureDirectoryStream;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.logging.FileHandler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import org.junit.jupiter.api.function.Executable;
import org.mockito.MockMakers;
import org.mockito.Mockito;

/** The guarded side of {@link GuardTest}: an agent, and a main method that runs one scenario in the working folder. */
public final class Scenarios {
    static final int PASSED = 42;

    private final Path root = Path.of("").toAbsolutePath();
    private final Path temp = root.resolve("temp");
    private final Path project = root.resolve("project");
    private final Path build = Files.createDirectories(project.resolve("target"));
    private final Path kept = Files.writeString(project.resolve("kept.txt"), "kept");
    private final Path fresh = project.resolve("fresh");

    private Scenarios() throws IOException {}

    public static void premain(String options, Instrumentation instrumentation) {
        Guard.install(instrumentation);
    }

    public static void main(String[] arguments) throws Exception {
        Scenarios scenarios = new Scenarios();
        Guard.configure(scenarios.project, scenarios.build, false);
        Guard.enforce();
        Scenarios.class.getDeclaredMethod(arguments[0]).invoke(scenarios);
        assertEquals(List.of(), Guard.drain());
        assertEquals("kept", Files.readString(scenarios.kept));
        Guard.halt(PASSED);
    }

    private static void assertStopped(String phrase, Executable... attempts) {
        for (Executable attempt : attempts) {
            assertThrows(SecurityException.class, attempt, phrase);
            assertEquals(List.of(phrase), Guard.drain());
        }
    }

    void everyWayToChangeAFileIsStopped() throws Exception {
        Path scratch = Files.writeString(temp.resolve("scratch"), "");
        SecureDirectoryStream<Path> entries = (SecureDirectoryStream<Path>) Files.newDirectoryStream(project);
        assertStopped(
                "writing " + kept,
                () -> new FileOutputStream("project/kept.txt"),
                () -> new RandomAccessFile(kept.toFile(), "rw"),
                () -> Files.writeString(kept, ""),
                () -> FileChannel.open(kept, APPEND),
                () -> AsynchronousFileChannel.open(kept, WRITE),
                () -> Files.newByteChannel(kept, DELETE_ON_CLOSE),
                () -> entries.newByteChannel(kept.getFileName(), Set.of(WRITE)),
                () -> Files.move(scratch, kept),
                () -> scratch.toFile().renameTo(kept.toFile()));
        assertStopped(
                "creating " + fresh,
                fresh.toFile()::createNewFile,
                fresh.toFile()::mkdirs,
                () -> Files.createDirectories(fresh),
                () -> Files.copy(scratch, fresh),
                () -> Files.createSymbolicLink(fresh, scratch));
        assertStopped(
                "deleting " + kept,
                kept.toFile()::delete,
                kept.toFile()::deleteOnExit,
                () -> Files.deleteIfExists(kept),
                () -> entries.deleteFile(kept.getFileName()));
        assertStopped(
                "renaming " + kept,
                () -> Files.move(kept, temp.resolve("taken")),
                () -> entries.move(kept.getFileName(), entries, fresh.getFileName()));
        assertStopped(
                "changing the attributes of " + kept,
                kept.toFile()::setReadOnly,
                () -> Files.setPosixFilePermissions(kept, Set.of()),
                () -> Files.setLastModifiedTime(kept, FileTime.fromMillis(0)));
        assertStopped("linking to " + kept, () -> Files.createLink(temp.resolve("hard"), kept));
        assertStopped(
                "creating " + fresh + "0000000000.tmp", () -> File.createTempFile("fresh", null, project.toFile()));
        assertFalse(Files.exists(fresh));
    }

    void scratchFilesAndReadingAreAllowed() throws Exception {
        Files.delete(Files.writeString(Files.createTempFile("a", "b"), "text"));
        assertTrue(
                File.createTempFile("abc", null).renameTo(build.resolve("moved").toFile()));
        Files.copy(kept, Files.createDirectories(build.resolve("a/b")).resolve("copy"));
        new FileOutputStream("/dev/null").close();
        new RandomAccessFile(kept.toFile(), "r").close();
        assertFalse(project.toFile().mkdir());
        Files.createDirectories(project);
    }

    void aProjectInTheTempFolderIsProtected() throws Exception {
        Path inner = temp.resolve("above/inner");
        Path output = Files.createDirectories(inner.resolve("target"));
        Path source = inner.resolve("Source.java");
        Path toFolder = Files.createSymbolicLink(temp.resolve("to-folder"), output);
        Path dangling = Files.createSymbolicLink(temp.resolve("dangling"), source);
        Guard.configure(inner, toFolder, false);
        assertStopped(
                "writing " + source,
                () -> Files.writeString(source, ""),
                () -> Files.writeString(output.resolve("../Source.java"), ""),
                () -> Files.writeString(toFolder.resolve("../Source.java"), ""),
                () -> Files.writeString(dangling, ""));
        assertStopped("renaming " + inner.getParent(), () -> Files.move(inner.getParent(), temp.resolve("gone")));
        Files.writeString(output.resolve("report"), "");
        Files.delete(dangling);
    }

    void whatWasLearnedStaysAllowedUntilTheNextRequest() throws Throwable {
        Executable usual = () -> {
            Files.writeString(fresh, "");
            Files.delete(Files.createTempFile(project, "random", ""));
            assertEquals(0, new ProcessBuilder("true", "usual").start().waitFor());
            assertThrows(UnknownHostException.class, () -> InetAddress.getByName("usual.invalid"));
        };
        Guard.learn();
        usual.execute();
        Guard.enforce();
        usual.execute();
        assertStopped("deleting " + kept, () -> Files.delete(kept));
        assertStopped("starting the process true", () -> Runtime.getRuntime().exec(new String[] {"true", "other"}));
        Guard.configure(project, build, false);
        assertStopped("writing " + fresh, usual);
        Guard.configure(project, build, true);
        usual.execute();
    }

    void loggingIsAllowed() throws Exception {
        FileHandler handler = new FileHandler(fresh.toString());
        handler.publish(new LogRecord(Level.INFO, "an entry"));
        handler.close();
        assertTrue(Files.readString(fresh).contains("an entry"));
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

    void loopbackIsAllowed() throws Exception {
        try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                Socket client = new Socket("localhost", server.getLocalPort())) {
            assertTrue(client.isConnected());
        }
    }

    /** Runs in a namespace without a network, so nothing is sent even if the guard fails. */
    void everyWayToReachAHostIsStopped() throws Exception {
        InetSocketAddress peer = new InetSocketAddress("203.0.113.5", 80);
        assertStopped(
                "connecting to 203.0.113.5:80",
                () -> new Socket().connect(peer),
                () -> SocketChannel.open(peer),
                () -> DatagramChannel.open().connect(peer),
                () -> new DatagramSocket().connect(peer));
        assertThrows(
                Exception.class,
                () -> AsynchronousSocketChannel.open().connect(peer).get());
        assertEquals(List.of("connecting to 203.0.113.5:80"), Guard.drain());
        assertStopped(
                "sending to 203.0.113.5:80",
                () -> new DatagramSocket().send(new DatagramPacket(new byte[1], 1, peer)),
                () -> DatagramChannel.open().send(ByteBuffer.allocate(1), peer));
        assertStopped("pinging 203.0.113.5", () -> peer.getAddress().isReachable(1));
        assertStopped("looking up the name of 203.0.113.5", peer::getHostName);
        assertStopped("looking up the host invented.invalid", () -> new Socket("invented.invalid", 80));
    }

    void mockitoAttachesAndMocksTheHookedClasses() {
        File mock = Mockito.mock(File.class, Mockito.withSettings().mockMaker(MockMakers.INLINE));
        assertFalse(mock.delete());
        assertStopped("deleting " + kept, kept.toFile()::delete);
    }
}
