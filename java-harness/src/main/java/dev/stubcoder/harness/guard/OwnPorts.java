package dev.stubcoder.harness.guard;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.SocketAddress;
import java.net.StandardSocketOptions;
import java.nio.channels.DatagramChannel;
import java.nio.channels.NetworkChannel;
import java.nio.channels.SocketChannel;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;

/** Where this JVM listens, as an embedded server or a mock server does. */
final class OwnPorts {
    /** They are noted before they are bound, so their addresses are asked for later. */
    private static final Set<Object> LISTENERS = Collections.newSetFromMap(new WeakHashMap<>());

    private OwnPorts() {}

    static void note(Object listener) {
        synchronized (LISTENERS) {
            LISTENERS.add(listener);
        }
    }

    static boolean listenOn(InetAddress address, int port, boolean isDatagram) {
        for (SocketAddress bound : addresses(isDatagram)) {
            if (bound instanceof InetSocketAddress && ((InetSocketAddress) bound).getPort() == port) {
                InetAddress own = ((InetSocketAddress) bound).getAddress();
                if (own.isAnyLocalAddress() || address.isAnyLocalAddress() || own.equals(address)) {
                    return true;
                }
            }
        }
        return false;
    }

    static boolean listenOn(SocketAddress socketFile) {
        return addresses(false).contains(socketFile);
    }

    /**
     * Whether no process listens there, so that the test only meets the refusal that it may be about. Binding the port
     * tells without sending anything. Some systems let one address be bound beside the wildcard, so both are tried.
     */
    static boolean isFree(InetAddress address, int port, boolean isDatagram) {
        for (InetSocketAddress local : List.of(new InetSocketAddress(address, port), new InetSocketAddress(port))) {
            try (NetworkChannel probe = isDatagram ? DatagramChannel.open() : SocketChannel.open()) {
                // Neither a connection that has just closed nor another worker's probe is a listener.
                probe.setOption(StandardSocketOptions.SO_REUSEADDR, !isDatagram);
                probe.bind(local);
            } catch (IOException taken) {
                return false;
            }
        }
        return true;
    }

    private static List<SocketAddress> addresses(boolean isDatagram) {
        List<Object> listeners;
        synchronized (LISTENERS) {
            listeners = new ArrayList<>(LISTENERS);
        }
        List<SocketAddress> addresses = new ArrayList<>();
        for (Object listener : listeners) {
            if (isDatagram == (listener instanceof DatagramChannel || listener instanceof DatagramSocket)) {
                addresses.add(addressOf(listener));
            }
        }
        return addresses;
    }

    /** Null if it is closed or not bound. */
    private static SocketAddress addressOf(Object listener) {
        if (listener instanceof ServerSocket) {
            ServerSocket socket = (ServerSocket) listener;
            return socket.isClosed() ? null : socket.getLocalSocketAddress();
        } else if (listener instanceof DatagramSocket) {
            return ((DatagramSocket) listener).getLocalSocketAddress();
        }
        try {
            return ((NetworkChannel) listener).getLocalAddress();
        } catch (IOException closed) {
            return null;
        }
    }
}
