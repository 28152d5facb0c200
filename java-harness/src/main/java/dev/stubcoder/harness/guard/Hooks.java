package dev.stubcoder.harness.guard;

import static dev.stubcoder.harness.guard.Operand.argument;
import static dev.stubcoder.harness.guard.Operand.field;
import static dev.stubcoder.harness.guard.Operand.pathOf;
import static dev.stubcoder.harness.guard.Operand.portOf;
import static dev.stubcoder.harness.guard.Operand.receiver;
import static dev.stubcoder.harness.guard.Operand.within;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The methods of the JDK through which effects pass, for every platform and version. Those that this JDK lacks
 * never match.
 */
final class Hooks {
    private final Map<String, List<Hook>> byClass = new HashMap<>();

    Hooks() {
        streams();
        fileSystemProvider("sun/nio/fs/UnixFileSystemProvider");
        fileSystemProvider("sun/nio/fs/WindowsFileSystemProvider");
        attributeViews();
        secureDirectoryStream();
        network();
        listeners();
        socketWrites();
        in("java/lang/ProcessImpl")
                .add(new Hook("start([Ljava/lang/String;", Operation.START_PROCESS, argument(0), argument(2)));
        // Signals end the JVM through Shutdown.exit, which is left alone.
        in("java/lang/Runtime").add(new Hook("exit(I)", Operation.EXIT, argument(0)));
        in("java/lang/Runtime").add(new Hook("halt(I)", Operation.EXIT, argument(0)));
    }

    /** Null for a class without hooks. */
    List<Hook> of(String internalName) {
        return byClass.get(internalName);
    }

    private void streams() {
        in("java/io/FileOutputStream").add(new Hook("open(", Operation.WRITE_FILE, argument(0), argument(1)));
        in("java/io/RandomAccessFile").add(new Hook("open(", Operation.OPEN_FILE, argument(0), argument(1)));
        for (String opener : List.of("java/io/FileOutputStream", "java/io/RandomAccessFile")) {
            in(opener).add(new Hook("open(", Operation.OPENED, receiver()));
        }

        List<Hook> file = in("java/io/File");
        Operand path = pathOf(receiver());
        file.add(new Hook("createNewFile()", Operation.CREATE_FILE, path));
        file.add(new Hook("mkdir()", Operation.CREATE_FILE, path));
        file.add(new Hook("delete()", Operation.DELETE_FILE, path));
        file.add(new Hook("deleteOnExit()", Operation.DELETE_FILE, path));
        file.add(new Hook("renameTo(", Operation.RENAME_FILE, path, pathOf(argument(0))));
        for (String setter : List.of(
                "setLastModified(", "setReadOnly(", "setWritable(ZZ)", "setReadable(ZZ)", "setExecutable(ZZ)")) {
            file.add(new Hook(setter, Operation.CHANGE_ATTRIBUTES, path));
        }
        // It returns the name under which createTempFile is about to make the file.
        in("java/io/File$TempDirectory").add(new Hook("generateFile(", Operation.CREATE_FILE));
    }

    private void fileSystemProvider(String name) {
        List<Hook> provider = in(name);
        for (String opener : List.of("newByteChannel(", "newFileChannel(", "newAsynchronousFileChannel(")) {
            provider.add(new Hook(opener, Operation.OPEN_FILE, argument(0), argument(1)));
            provider.add(new Hook(opener, Operation.OPENED));
        }
        provider.add(new Hook("createDirectory(", Operation.CREATE_FILE, argument(0)));
        provider.add(new Hook("createSymbolicLink(", Operation.CREATE_FILE, argument(0)));
        provider.add(new Hook("createLink(", Operation.CREATE_HARD_LINK, argument(0), argument(1)));
        provider.add(new Hook("copy(", Operation.COPY_FILE, argument(1)));
        provider.add(new Hook("move(", Operation.RENAME_FILE, argument(0), argument(1)));
        provider.add(new Hook("implDelete(", Operation.DELETE_FILE, argument(0)));
    }

    private void attributeViews() {
        Operand unix = field("file", "sun/nio/fs/UnixPath");
        in("sun/nio/fs/UnixFileAttributeViews$Basic").add(new Hook("setTimes(", Operation.CHANGE_ATTRIBUTES, unix));
        in("sun/nio/fs/UnixFileAttributeViews$Posix").add(new Hook("setMode(", Operation.CHANGE_ATTRIBUTES, unix));
        in("sun/nio/fs/UnixFileAttributeViews$Posix").add(new Hook("setOwners(", Operation.CHANGE_ATTRIBUTES, unix));
        for (String view : List.of("LinuxUserDefinedFileAttributeView", "UnixUserDefinedFileAttributeView")) {
            in("sun/nio/fs/" + view).add(new Hook("write(Ljava/lang/String;", Operation.CHANGE_ATTRIBUTES, unix));
            in("sun/nio/fs/" + view).add(new Hook("delete(", Operation.CHANGE_ATTRIBUTES, unix));
        }
        in("sun/nio/fs/LinuxDosFileAttributeView")
                .add(new Hook("updateDosAttribute(", Operation.CHANGE_ATTRIBUTES, unix));
        Operand windows = field("file", "sun/nio/fs/WindowsPath");
        in("sun/nio/fs/WindowsFileAttributeViews$Basic")
                .add(new Hook("setTimes(", Operation.CHANGE_ATTRIBUTES, windows));
        in("sun/nio/fs/WindowsFileAttributeViews$Dos")
                .add(new Hook("updateAttributes(", Operation.CHANGE_ATTRIBUTES, windows));
        for (String setter : List.of("setAcl(", "setOwner(")) {
            in("sun/nio/fs/WindowsAclFileAttributeView").add(new Hook(setter, Operation.CHANGE_ATTRIBUTES, windows));
        }
    }

    /** Guava deletes folders through this, past the provider. */
    private void secureDirectoryStream() {
        List<Hook> stream = in("sun/nio/fs/UnixSecureDirectoryStream");
        Operand path = within(receiver(), argument(0));
        stream.add(new Hook("deleteFile(Ljava/nio/file/Path;", Operation.DELETE_FILE, path));
        stream.add(new Hook("deleteDirectory(Ljava/nio/file/Path;", Operation.DELETE_FILE, path));
        stream.add(new Hook("newByteChannel(Ljava/nio/file/Path;", Operation.OPEN_FILE, path, argument(1)));
        stream.add(
                new Hook("move(Ljava/nio/file/Path;", Operation.RENAME_FILE, path, within(argument(1), argument(2))));
    }

    private void network() {
        String connect = "connect(Ljava/net/ProtocolFamily;Ljava/io/FileDescriptor;Ljava/net/InetAddress;I)";
        in("sun/nio/ch/Net").add(new Hook(connect, Operation.CONNECT, argument(2), argument(3)));
        in("sun/nio/ch/WindowsAsynchronousSocketChannelImpl")
                .add(new Hook("implConnect(", Operation.CONNECT, argument(0)));
        in("sun/nio/ch/DatagramChannelImpl")
                .add(new Hook(
                        "send(Ljava/io/FileDescriptor;Ljava/nio/ByteBuffer;", Operation.SEND_DATAGRAM, argument(2)));
        in("sun/nio/ch/UnixDomainSockets")
                .add(new Hook(
                        "connect(Ljava/io/FileDescriptor;Ljava/net/SocketAddress;", Operation.CONNECT, argument(1)));

        // The socket implementations that do not use NIO: the default in JDK 11, and gone since JDK 18.
        in("java/net/AbstractPlainSocketImpl").add(new Hook("doConnect(", Operation.CONNECT, argument(0), argument(1)));
        in("java/net/AbstractPlainDatagramSocketImpl")
                .add(new Hook("connect(", Operation.CONNECT, argument(0), argument(1)));
        in("java/net/DatagramSocket").add(new Hook("send(", Operation.SEND_DATAGRAM, argument(0)));
        in("java/net/MulticastSocket").add(new Hook("send(", Operation.SEND_DATAGRAM, argument(0)));

        List<Hook> address = in("java/net/InetAddress");
        // Literal addresses never get this far, and the JDK's cache of names lies beyond it.
        address.add(new Hook("getAllByName0(Ljava/lang/String;", Operation.LOOK_UP, argument(0)));
        address.add(new Hook("getHostFromNameService(", Operation.LOOK_UP, argument(0)));
        address.add(new Hook("isReachable(Ljava/net/NetworkInterface;", Operation.PING, receiver()));
    }

    private void listeners() {
        for (String listener : List.of(
                "java/net/ServerSocket",
                "java/net/DatagramSocket",
                "sun/nio/ch/ServerSocketChannelImpl",
                "sun/nio/ch/AsynchronousServerSocketChannelImpl",
                "sun/nio/ch/DatagramChannelImpl")) {
            in(listener).add(new Hook("bind(Ljava/net/SocketAddress;", Operation.LISTEN, receiver()));
        }
    }

    private void socketWrites() {
        Operation write = Operation.WRITE_SOCKET;
        Operand first = argument(0);
        in("sun/nio/ch/NioSocketImpl").add(bytes("write([BII)", portOf(receiver(), "sun/nio/ch/NioSocketImpl")));
        String plain = "java/net/AbstractPlainSocketImpl";
        in("java/net/SocketOutputStream").add(bytes("socketWrite([BII)", portOf(field("impl", plain), plain)));
        in("sun/nio/ch/SocketChannelImpl").add(bytes("blockingWriteFully([BII)", receiver()));
        for (String channel : List.of("sun/nio/ch/SocketChannelImpl", "sun/nio/ch/DatagramChannelImpl")) {
            in(channel).add(new Hook("write(Ljava/nio/ByteBuffer;", write, receiver(), first));
            in(channel).add(new Hook("write([Ljava/nio/ByteBuffer;", write, receiver(), first));
        }
        in("sun/nio/ch/AsynchronousSocketChannelImpl")
                .add(new Hook("write(ZLjava/nio/ByteBuffer;", write, receiver(), argument(1), argument(2)));
        in("jdk/internal/net/http/HttpClientImpl").add(new Hook("sendAsync(", Operation.SEND_REQUEST, first));
    }

    private static Hook bytes(String signature, Operand peer) {
        return new Hook(signature, Operation.WRITE_SOCKET, peer, argument(0), argument(1), argument(2));
    }

    private List<Hook> in(String internalName) {
        byClass.putIfAbsent(internalName, new ArrayList<>());
        return byClass.get(internalName);
    }

    /**
     * A call to the guard at the start of each method whose name and descriptor begin with the signature. One without
     * operands is at the method's end, and takes its result.
     */
    static final class Hook {
        final String signature;
        final Operation operation;
        final Operand[] operands;

        Hook(String signature, Operation operation, Operand... operands) {
            this.signature = signature;
            this.operation = operation;
            this.operands = operands;
        }

        boolean takesResult() {
            return operands.length == 0;
        }
    }
}
