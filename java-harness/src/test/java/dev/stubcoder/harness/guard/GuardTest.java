package dev.stubcoder.harness.guard;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs each of {@link Scenarios} in a JVM of its own, since the guard cannot be taken out again. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class GuardTest {
    private static final List<String> WITHOUT_NETWORK = List.of("unshare", "--map-root-user", "--net");

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "FileScenarios.everyWayToChangeAFileIsStopped",
                "FileScenarios.scratchFilesAndReadingAreAllowed",
                "FileScenarios.linksDoNotLeadAroundTheGuard",
                "FileScenarios.sharedFoldersAreLeftAsTheyWere",
                "FileScenarios.anOperationIsNoLicenceForAnother",
                "FileScenarios.aFileThatTheTestRewritesIsPutBackAndOneThatItMovesStaysTheUsers",
                "FileScenarios.loggingIsAllowed",
                "DatabaseScenarios.aDatabaseInMemoryOrInTheTempFolderIsTheTestsOwn",
                "DatabaseScenarios.aDatabaseInAFileGetsOnlyTheWritesOfTheFirstRun",
                "NetworkScenarios.ownServersAndClosedPortsAreAllowed",
                "JvmScenarios.whatWasLearnedStaysAllowedUntilTheNextRequest",
                "JvmScenarios.otherThreadsAreGuardedWhileTheHarnessIsNot",
                "JvmScenarios.exitIsStoppedInEveryMode",
                "JvmScenarios.mockitoAttachesAndMocksTheHookedClasses"
            })
    void scenarioHolds(String scenario) throws Exception {
        assertPasses(start(List.of(), scenario));
        assertFalse(Files.exists(folder.resolve("stubcoder-worker")));
    }

    @Test
    void anotherProcessGetsOnlyTheRequestsOfTheFirstRun() throws Exception {
        List<String> requests = new CopyOnWriteArrayList<>();
        HttpServer service = serve(requests);
        try {
            String port = "-Dport=" + service.getAddress().getPort();
            assertPasses(start(List.of(), "NetworkScenarios.anotherProcessGetsOnlyTheRequestsOfTheFirstRun", port));
        } finally {
            service.stop(0);
        }
        assertEquals(List.of("PUT /seen", "PUT /seen", "GET /other", "GET /another"), requests);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anotherProtocolIsKnownByItsCommands(boolean oldSockets) throws Exception {
        try (ServerSocket service = new ServerSocket(0, 2, InetAddress.getByName("127.0.0.1"))) {
            assertPasses(start(
                    List.of(),
                    "NetworkScenarios.anotherProtocolIsKnownByItsCommands",
                    "-Dport=" + service.getLocalPort(),
                    "-Djdk.net.usePlainSocketImpl=" + oldSockets));
            assertEquals(
                    "*1\r\n$4\r\nPING\r\n".repeat(2),
                    new String(service.accept().getInputStream().readAllBytes()));
        }
    }

    @Tag("namespace")
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theNetworkIsStopped(boolean oldSockets) throws Exception {
        assertPasses(start(
                WITHOUT_NETWORK,
                "NetworkScenarios.everyWayToReachAHostIsStopped",
                "-Djdk.net.usePlainSocketImpl=" + oldSockets,
                "-Djdk.net.usePlainDatagramSocketImpl=" + oldSockets));
    }

    @Test
    void aSignalEndsTheJvm() throws Exception {
        Process child = start(List.of(), "JvmScenarios.waitsForASignal");
        assertEquals('!', child.getInputStream().read());
        child.destroy();
        assertEquals(128 + 15, child.waitFor());
    }

    /** A server on loopback that notes each request, and answers it with no content. */
    static HttpServer serve(List<String> requests) throws IOException {
        HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
        server.createContext("/", exchange -> {
            requests.add(exchange.getRequestMethod() + " " + exchange.getRequestURI());
            exchange.sendResponseHeaders(204, -1);
            exchange.close();
        });
        server.start();
        return server;
    }

    /** Anything printed is a failed assertion or a warning of the JVM. */
    private static void assertPasses(Process child) throws Exception {
        assertEquals("", new String(child.getInputStream().readAllBytes()));
        assertEquals(Scenarios.PASSED, child.waitFor());
    }

    private Process start(List<String> launcher, String scenario, String... options) throws IOException {
        Path root = folder.toRealPath();
        List<String> command = new ArrayList<>(launcher);
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.add("-javaagent:" + agentJar());
        command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"));
        // The JDK's own classes are not verified by default, so a malformed hook would go unnoticed.
        command.addAll(List.of("-XX:+UnlockDiagnosticVMOptions", "-XX:+BytecodeVerificationLocal", "-Xshare:off"));
        Path own =
                Files.createDirectories(root.resolve("stubcoder-worker/undo")).getParent();
        command.add("-Dstubcoder.scratch=" + own);
        command.add("-Djava.io.tmpdir=" + Files.createDirectory(own.resolve("temp")));
        // With a hosts file the JDK never asks a name server.
        command.add("-Djdk.net.hosts.file=" + Files.writeString(root.resolve("hosts"), "127.0.0.1 localhost\n"));
        // These let an old Byte Buddy work on a new JDK without warnings.
        if (Runtime.version().feature() >= 21) {
            command.addAll(List.of("-XX:+EnableDynamicAgentLoading", "-Dnet.bytebuddy.experimental=true"));
        }
        if (Runtime.version().feature() >= 23) {
            command.add("--sun-misc-unsafe-memory-access=allow");
            command.add("--enable-native-access=ALL-UNNAMED");
        }
        command.addAll(List.of(options));
        command.addAll(List.of("-cp", System.getProperty("java.class.path")));
        command.addAll(List.of(Scenarios.class.getName(), scenario));
        return new ProcessBuilder(command)
                .directory(root.toFile())
                .redirectErrorStream(true)
                .start();
    }

    private Path agentJar() throws IOException {
        Manifest manifest = new Manifest();
        manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
        manifest.getMainAttributes().putValue("Premain-Class", Scenarios.class.getName());
        manifest.getMainAttributes().putValue("Can-Retransform-Classes", "true");
        Path jar = folder.resolve("agent.jar");
        new JarOutputStream(Files.newOutputStream(jar), manifest).close();
        return jar;
    }
}
