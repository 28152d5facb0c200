package dev.stubcoder.harness.guard;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.net.DatagramPacket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;

/** What a hooked method of the JDK does, and how its operands, listed with each constant, become effects. */
enum Operation {
    /** File. */
    WRITE_FILE,
    /** File, and a set of open options or RandomAccessFile's mode bits. */
    OPEN_FILE,
    /** File. */
    CREATE_FILE,
    /** Folder. */
    CREATE_FOLDER,
    /** Folder or null, prefix, suffix or null. */
    CREATE_TEMP_FILE,
    /** Link, existing file. */
    CREATE_HARD_LINK,
    /** File. */
    CHANGE_ATTRIBUTES,
    /** File. */
    DELETE_FILE,
    /** Source, target. */
    RENAME_FILE,
    /** Command line. */
    START_PROCESS,
    /** Address and port, or socket address. */
    CONNECT,
    /** Socket address or packet. */
    SEND,
    /** Address. */
    PING,
    /** Host name, or the address whose name is wanted. */
    LOOK_UP,
    /** Status. */
    EXIT;

    private static final int RANDOM_ACCESS_READ_WRITE = 2;

    /** Empty if the call is harmless, or has a null that the JDK is about to refuse. */
    List<Effect> effects(Object[] operands) {
        Object first = operands[0];
        if (first == null) {
            return List.of();
        }
        switch (this) {
            case WRITE_FILE:
                return writing(first);
            case OPEN_FILE:
                return opensForWriting(operands[1]) ? writing(first) : List.of();
            case CREATE_FILE:
                return List.of(onEntry("creating", first));
            case CREATE_FOLDER:
                return Locations.parse(first).toFile().exists() ? List.of() : List.of(onEntry("creating", first));
            case CREATE_TEMP_FILE:
                Object suffix = operands[2] == null ? ".tmp" : operands[2];
                return List.of(onEntry("creating", first + "/" + operands[1] + "0000000000" + suffix));
            case CREATE_HARD_LINK:
                return List.of(onEntry("creating", first), onContent("linking to", operands[1]));
            case CHANGE_ATTRIBUTES:
                return List.of(onContent("changing the attributes of", first));
            case DELETE_FILE:
                return List.of(onEntry("deleting", first));
            case RENAME_FILE:
                return List.of(onEntry("renaming", first), onEntry("writing", operands[1]));
            case START_PROCESS:
                return List.of(Effect.ofProcess((String[]) first));
            case CONNECT:
                return reaching("connecting to", first, operands.length > 1 ? (Integer) operands[1] : -1);
            case SEND:
                return reaching("sending to", first, -1);
            case PING:
                return reaching("pinging", first, -1);
            case LOOK_UP:
                return lookingUp(first);
            default:
                return List.of();
        }
    }

    private static boolean opensForWriting(Object mode) {
        if (mode instanceof Set<?>) {
            Set<?> options = (Set<?>) mode;
            return options.contains(WRITE) || options.contains(APPEND) || options.contains(DELETE_ON_CLOSE);
        }
        return mode instanceof Integer && ((Integer) mode & RANDOM_ACCESS_READ_WRITE) != 0;
    }

    private static List<Effect> writing(Object file) {
        Path path = Locations.parse(file);
        return Locations.isNullDevice(path) ? List.of() : List.of(onContent("writing", path));
    }

    private static Effect onContent(String verb, Object file) {
        return Effect.onFile(verb, Locations.content(Locations.parse(file)));
    }

    private static Effect onEntry(String verb, Object file) {
        return Effect.onFile(verb, Locations.entry(Locations.parse(file)));
    }

    private static List<Effect> lookingUp(Object host) {
        if (host instanceof String) {
            return Locations.isThisMachine((String) host) ? List.of() : List.of(Effect.ofLookUp((String) host));
        }
        return reaching("looking up the name of", host, -1);
    }

    private static List<Effect> reaching(String verb, Object peer, int port) {
        if (peer instanceof InetSocketAddress) {
            return reaching(verb, ((InetSocketAddress) peer).getAddress(), ((InetSocketAddress) peer).getPort());
        }
        if (peer instanceof DatagramPacket) {
            return reaching(verb, ((DatagramPacket) peer).getAddress(), ((DatagramPacket) peer).getPort());
        }
        if (peer instanceof InetAddress && !Locations.isThisMachine((InetAddress) peer)) {
            return List.of(Effect.onHost(verb, (InetAddress) peer, port));
        }
        return List.of();
    }
}
