package dev.stubcoder.harness.guard;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.ConnectException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousSocketChannel;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SocketChannel;
import java.util.List;

/** Sockets. The JVM of {@link GuardTest} is the other process, and listens at the property's port. */
final class NetworkScenarios extends Scenarios {
    NetworkScenarios() throws IOException {}

    void ownServersAndClosedPortsAreAllowed() throws Exception {
        Guard.beginRun(true);
        int port;
        try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                Socket client = new Socket("localhost", server.getLocalPort())) {
            client.getOutputStream().write("DELETE / HTTP/1.1\r\n".getBytes());
            port = server.getLocalPort();
        }
        assertThrows(ConnectException.class, () -> new Socket("localhost", port));
        HttpServer server = GuardTest.serve(new java.util.ArrayList<>());
        request(server.getAddress().getPort(), "DELETE", "/all");
        send(server.getAddress().getPort(), "DELETE", "/all");
        assertNull(Guard.drainStore());
    }

    void anotherProcessGetsOnlyTheRequestsOfTheFirstRun() throws Throwable {
        int port = Integer.getInteger("port");
        String peer = "127.0.0.1:" + port;
        assertStopped("connecting to " + peer, () -> request(port, "GET", "/early"));
        learn(() -> request(port, "PUT", "/seen"));
        assertEquals("sending PUT /seen to " + peer, Guard.drainStore());
        request(port, "GET", "/other");
        send(port, "GET", "/another");
        assertStopped(
                "sending DELETE /seen to " + peer,
                () -> request(port, "DELETE", "/seen"),
                () -> send(port, "DELETE", "/seen"));
        assertStopped("sending PUT /else to " + peer, () -> request(port, "PUT", "/else?key=secret"));
        Guard.beginRun(true);
        assertStopped("sending PUT /seen to " + peer, () -> request(port, "PUT", "/seen"));
    }

    void anotherProtocolIsKnownByItsCommands() throws Throwable {
        InetSocketAddress peer = new InetSocketAddress("127.0.0.1", Integer.getInteger("port"));
        Guard.learn();
        try (Socket socket = new Socket(peer.getAddress(), peer.getPort());
                SocketChannel channel = SocketChannel.open(peer)) {
            learn(() -> socket.getOutputStream().write("*1\r\n$4\r\nPING\r\n".getBytes()));
            byte[] flush = "*1\r\n$8\r\nFLUSHALL\r\n".getBytes();
            assertStopped(
                    "sending to 127.0.0.1:" + peer.getPort(),
                    () -> socket.getOutputStream().write(flush),
                    () -> channel.write(ByteBuffer.wrap(flush)),
                    () -> channel.write(new ByteBuffer[] {ByteBuffer.wrap(flush)}),
                    () -> channel.socket().getOutputStream().write(flush));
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

    private static void request(int port, String method, String path) throws IOException {
        HttpURLConnection connection = (HttpURLConnection)
                URI.create("http://127.0.0.1:" + port + path).toURL().openConnection();
        connection.setRequestMethod(method);
        assertEquals(204, connection.getResponseCode());
    }

    private static void send(int port, String method, String path) throws Exception {
        HttpRequest request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
                .method(method, HttpRequest.BodyPublishers.noBody())
                .build();
        assertEquals(
                204,
                HttpClient.newHttpClient()
                        .send(request, HttpResponse.BodyHandlers.discarding())
                        .statusCode());
    }
}
