package dev.stubcoder.harness.guard;

import dev.stubcoder.harness.guard.Effect.Kind;
import java.util.List;

/** What a hooked method of the JDK does, and how its operands, listed with each constant, become effects. */
enum Operation {
    /** File, and whether to append. */
    WRITE_FILE,
    /** File, and a set of open options or RandomAccessFile's mode bits. */
    OPEN_FILE,
    /** The stream or channel that the operation before has opened. */
    OPENED,
    /** A file or a folder, which is left alone if it exists. */
    CREATE_FILE,
    /** Target. */
    COPY_FILE,
    /** Link, existing file. */
    CREATE_HARD_LINK,
    /** File. */
    CHANGE_ATTRIBUTES,
    /** File. */
    DELETE_FILE,
    /** Source, target. */
    RENAME_FILE,
    /** Command line, and the working folder or null. */
    START_PROCESS,
    /** A socket or a channel that others can reach. */
    LISTEN,
    /** Address and port, or socket address. */
    CONNECT,
    /** A channel or the peer's port; then a buffer, an array of buffers, or bytes with their offset and length. */
    WRITE_SOCKET,
    /** A request of the JDK's HTTP client, which may encrypt it and send it from any thread. */
    SEND_REQUEST,
    /** Socket address or packet. */
    SEND_DATAGRAM,
    /** Address. */
    PING,
    /** Host name, or the address whose name is wanted. */
    LOOK_UP,
    /** Status. */
    EXIT;

    /** Empty if the call is harmless, or has a null that the JDK is about to refuse. */
    List<Effect> effects(Object[] operands, OwnFiles own) {
        Object first = operands[0];
        if (first == null) {
            return List.of();
        }
        switch (this) {
            case WRITE_FILE:
                return FileEffects.writing(first, (Boolean) operands[1] ? Kind.APPEND : Kind.OVERWRITE);
            case OPEN_FILE:
                return FileEffects.opening(first, operands[1]);
            case CREATE_FILE:
                return FileEffects.creating(first);
            case COPY_FILE:
                return List.of(FileEffects.replacing(first));
            case CREATE_HARD_LINK:
                return FileEffects.linking(first, operands[1], own);
            case CHANGE_ATTRIBUTES:
                return FileEffects.settingAttributes(first);
            case DELETE_FILE:
                return FileEffects.deleting(first);
            case RENAME_FILE:
                return FileEffects.renaming(first, operands[1], own);
            case START_PROCESS:
                return List.of(starting((String[]) first, operands[1], own));
            case CONNECT:
                return Peers.connecting(first, operands.length > 1 ? (Integer) operands[1] : -1, own);
            case WRITE_SOCKET:
                return Messages.writing(operands);
            case SEND_REQUEST:
                return Messages.requesting(first);
            case SEND_DATAGRAM:
                return Peers.sendingDatagram(first);
            case PING:
                return Peers.pinging(first);
            case LOOK_UP:
                return Peers.lookingUp(first);
            default:
                return List.of();
        }
    }

    /** The arguments are part of the target: having run "rm a" is no licence for "rm b". */
    private static Effect starting(String[] command, Object folder, OwnFiles own) {
        StringBuilder target = new StringBuilder(own.steady(String.valueOf(folder)));
        for (String argument : command) {
            target.append('\0').append(own.steady(argument));
        }
        return Effect.onOther(Kind.START_PROCESS, "starting the process " + command[0], target.toString());
    }
}
