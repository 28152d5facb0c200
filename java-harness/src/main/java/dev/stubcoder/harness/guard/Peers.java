package dev.stubcoder.harness.guard;

import dev.stubcoder.harness.guard.Effect.Kind;
import java.net.DatagramPacket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Tells the peers outside this JVM from its own servers. Another process on this machine is outside. */
final class Peers {
    /**
     * How to name each outside peer that was connected to, by its port or its socket file. A pool keeps connections
     * beyond a request, so this lasts too.
     */
    private static final Map<Object, String> CONNECTED = new ConcurrentHashMap<>();

    private Peers() {}

    /** The peer is an address with this port, or a socket address. */
    static List<Effect> connecting(Object peer, int port, OwnFiles own) {
        if (peer instanceof InetSocketAddress) {
            InetSocketAddress address = (InetSocketAddress) peer;
            return connecting(address.getAddress(), address.getPort(), own);
        } else if (peer instanceof SocketAddress) {
            String file = peer.toString();
            if (own.areNamedIn(file) || OwnPorts.listenOn((SocketAddress) peer)) {
                return List.of();
            }
            CONNECTED.put(peer, file);
            return List.of(Effect.onOther(Kind.REACH, "connecting to " + file, file));
        } else if (peer == null) {
            return List.of();
        }
        InetAddress address = (InetAddress) peer;
        if (Locations.isThisMachine(address)) {
            boolean isDatagram = Callers.useDatagrams();
            if (OwnPorts.listenOn(address, port, isDatagram)) {
                CONNECTED.remove(port);
                return List.of();
            } else if (OwnPorts.isFree(address, port, isDatagram)) {
                return List.of();
            }
        }
        CONNECTED.put(port, shown(address, port));
        return List.of(reaching("connecting to", address, port));
    }

    /** The name of the peer with this port or socket address, or null if it is not outside. */
    static String outside(Object peer) {
        return peer == null
                ? null
                : CONNECTED.get(peer instanceof InetSocketAddress ? ((InetSocketAddress) peer).getPort() : peer);
    }

    static boolean areAllOwn() {
        return CONNECTED.isEmpty();
    }

    static List<Effect> sendingDatagram(Object target) {
        InetSocketAddress peer = target instanceof DatagramPacket
                ? addressOf((DatagramPacket) target)
                : target instanceof InetSocketAddress ? (InetSocketAddress) target : null;
        if (peer == null || peer.getAddress() == null) {
            return List.of();
        }
        InetAddress address = peer.getAddress();
        boolean isHarmless = Locations.isThisMachine(address)
                && (OwnPorts.listenOn(address, peer.getPort(), true) || OwnPorts.isFree(address, peer.getPort(), true));
        return isHarmless ? List.of() : List.of(Messages.unreadable(shown(address, peer.getPort()), ""));
    }

    static List<Effect> pinging(Object address) {
        return reachingHost("pinging", (InetAddress) address);
    }

    static List<Effect> lookingUp(Object host) {
        if (host instanceof InetAddress) {
            return reachingHost("looking up the name of", (InetAddress) host);
        }
        String name = (String) host;
        return Locations.isThisMachine(name)
                ? List.of()
                : List.of(Effect.onOther(Kind.REACH, "looking up the host " + name, name.toLowerCase(Locale.ROOT)));
    }

    private static InetSocketAddress addressOf(DatagramPacket packet) {
        return packet.getAddress() == null ? null : new InetSocketAddress(packet.getAddress(), packet.getPort());
    }

    private static List<Effect> reachingHost(String verb, InetAddress address) {
        return Locations.isThisMachine(address) ? List.of() : List.of(reaching(verb, address, -1));
    }

    /** A name may lead to another address each time. */
    private static Effect reaching(String verb, InetAddress address, int port) {
        String shown = shown(address, port);
        return Effect.onOther(
                Kind.REACH, verb + " " + shown, shown.toLowerCase(Locale.ROOT), address.getHostAddress() + ":" + port);
    }

    /** A negative port is left out. */
    private static String shown(InetAddress address, int port) {
        // Unlike getHostName, toString never asks a name server.
        String text = address.toString();
        String name = text.substring(0, Math.max(0, text.lastIndexOf('/')));
        String host = name.isEmpty() ? address.getHostAddress() : name;
        return port < 0 ? host : (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
    }
}
