package dev.stubcoder.harness.guard;

import dev.stubcoder.harness.guard.Effect.Kind;
import java.io.IOException;
import java.net.InetAddress;
import java.net.URI;
import java.net.http.HttpRequest;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousSocketChannel;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What is sent to an outside peer. An HTTP request is known by its method and target. Any other message is known by its
 * first word and by the production code that sends it.
 */
final class Messages {
    private static final int HEAD = 2048;
    private static final Pattern REQUEST_LINE = Pattern.compile("([A-Z]{3,12}) (\\S+)( HTTP/1|$)");
    private static final Set<String> SAFE_METHODS = Set.of("GET", "HEAD", "OPTIONS");
    /** Redis puts two counts before its command. */
    private static final Pattern COMMAND = Pattern.compile("(?:\\*\\d+\\r\\n\\$\\d+\\r\\n)?([A-Za-z]{3,})\\b");

    /** All else that goes to these is the body of a request that was judged. */
    private static final Set<String> HTTP_PEERS = ConcurrentHashMap.newKeySet();

    private Messages() {}

    /** The operands are those of {@link Operation#WRITE_SOCKET}. */
    static List<Effect> writing(Object[] operands) {
        String peer = Peers.areAllOwn() ? null : Peers.outside(peerOf(operands[0]));
        // A driver's statements are judged before it encodes them.
        if (peer == null || Callers.areDriver()) {
            return List.of();
        }
        String head = head(operands);
        Matcher request = REQUEST_LINE.matcher(head);
        if (request.lookingAt() && (!request.group(3).isEmpty() || head.length() == HEAD)) {
            HTTP_PEERS.add(peer);
            return List.of(request(request.group(1), peer, request.group(2)));
        }
        return head.isEmpty() || HTTP_PEERS.contains(peer) ? List.of() : List.of(unreadable(peer, head));
    }

    static List<Effect> requesting(Object sent) {
        HttpRequest request = (HttpRequest) sent;
        URI uri = request.uri();
        int port = uri.getPort() >= 0 ? uri.getPort() : uri.getScheme().equalsIgnoreCase("https") ? 443 : 80;
        InetAddress loopback = InetAddress.getLoopbackAddress();
        boolean isHere = Locations.isThisMachine(uri.getHost()) || uri.getHost().matches("127[.\\d]+|0[.0]+|\\[::1]");
        if (isHere && (OwnPorts.listenOn(loopback, port, false) || OwnPorts.isFree(loopback, port, false))) {
            return List.of();
        }
        String query = uri.getRawQuery() == null ? "" : "?" + uri.getRawQuery();
        return List.of(request(request.method(), uri.getHost() + ":" + port, uri.getRawPath() + query));
    }

    static Effect unreadable(String peer, String head) {
        Matcher command = COMMAND.matcher(head);
        String word = command.lookingAt() ? command.group(1) : "";
        return Effect.onOther(Kind.SEND, "sending to " + peer, peer + " " + word + " " + Callers.productionLines());
    }

    /** A query may hold a key, so it is not shown. */
    private static Effect request(String method, String peer, String target) {
        String phrase = "sending " + method + " " + target.replaceFirst("\\?.*", "") + " to " + peer;
        return Effect.onOther(
                SAFE_METHODS.contains(method) ? Kind.QUERY : Kind.SEND, phrase, method + " " + peer + " " + target);
    }

    private static Object peerOf(Object socket) {
        try {
            if (socket instanceof SocketChannel) {
                return ((SocketChannel) socket).getRemoteAddress();
            } else if (socket instanceof DatagramChannel) {
                return ((DatagramChannel) socket).getRemoteAddress();
            } else if (socket instanceof AsynchronousSocketChannel) {
                return ((AsynchronousSocketChannel) socket).getRemoteAddress();
            }
            return socket;
        } catch (IOException closed) {
            return null;
        }
    }

    /** The first bytes, a character for each. */
    private static String head(Object[] operands) {
        if (operands[1] instanceof byte[]) {
            int length = Math.min((Integer) operands[3], HEAD);
            return new String((byte[]) operands[1], (Integer) operands[2], length, StandardCharsets.ISO_8859_1);
        }
        Object data = operands[1] == null && operands.length > 2 ? operands[2] : operands[1];
        StringBuilder head = new StringBuilder();
        for (Object part : data instanceof Object[] ? (Object[]) data : new Object[] {data}) {
            ByteBuffer buffer = part instanceof ByteBuffer ? ((ByteBuffer) part).duplicate() : ByteBuffer.allocate(0);
            while (buffer.hasRemaining() && head.length() < HEAD) {
                head.append((char) (buffer.get() & 0xFF));
            }
        }
        return head.toString();
    }
}
