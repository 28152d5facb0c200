package dev.stubcoder.harness.trace;

import dev.stubcoder.harness.protocol.Operation;
import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;

/** Follows values into texts: those that one call puts together, and those that grow in a builder or a stream. */
final class Texts {
    private static final Set<String> APPENDERS = Set.of("append", "add", "write", "writeBytes", "print", "println");
    private static final Set<String> FORMATTERS = Set.of("format", "formatted", "printf");
    private static final int MAX_JOINED = 100;

    private final Heap heap;
    private final Map<Object, Pieces> buffers = new IdentityHashMap<>();
    /** What was written to each writer and stream, which may pass it on to another. */
    private final List<Pieces> written = new ArrayList<>();

    Texts(Heap heap) {
        this.heap = heap;
    }

    /** Notes what a call adds to a builder, a writer or a stream, and returns whether it is such a call. */
    boolean appends(Event call, Object result) {
        String name = call.step.name;
        if (name.equals("<init>") && isBuilder(result) && call.values.length == 1) {
            if (call.values[0] instanceof CharSequence && !(result instanceof StringJoiner)) {
                append(result, call, 0);
            }
            return true;
        } else if (!call.step.hasReceiver || call.values.length < 2 || !isBuffer(call.values[0])) {
            return false;
        } else if (FORMATTERS.contains(name) || APPENDERS.contains(name)) {
            append(call.values[0], call, 1);
            return true;
        }
        return false;
    }

    /** The origin of the result of a call that makes a text or reads one back; null for other calls. */
    synchronized Origin of(Event call, Object result) {
        if (call.values.length > 0 && isBuffer(call.values[0])) {
            return readBack(call, result);
        }
        Pieces pieces = result instanceof String ? piecesOf(call) : null;
        return pieces == null || !pieces.isTraced() ? null : finished(pieces, call, (String) result);
    }

    private synchronized void append(Object buffer, Event call, int operand) {
        Pieces pieces = buffers.get(buffer);
        if (pieces == null) {
            pieces = new Pieces();
            buffers.put(buffer, pieces);
            if (!isBuilder(buffer)) {
                written.add(pieces);
            }
        }
        if (FORMATTERS.contains(call.step.name)) {
            Formats.addTo(pieces, call, heap);
        } else if (call.values[operand] instanceof byte[] && call.origins[operand] != null && call.values.length == 2) {
            pieces.add(new String((byte[]) call.values[operand], StandardCharsets.UTF_8), call.origins[operand]);
        } else if (call.step.name.equals("write") && call.values[operand] instanceof Integer) {
            pieces.add(Values.as('C', call.values[operand]), call.origins[operand]);
        } else {
            add(pieces, call.values[operand], call.origins[operand]);
        }
    }

    private Pieces piecesOf(Event call) {
        Pieces pieces = new Pieces();
        String name = call.step.name;
        if (call.step.recipe != null) {
            int operand = 0;
            for (String fixed : call.step.recipe) {
                add(
                        pieces,
                        fixed == null ? call.values[operand] : fixed,
                        fixed == null ? call.origins[operand++] : null);
            }
        } else if (!call.step.owner.equals("java/lang/String") && !call.step.owner.equals("java/text/MessageFormat")) {
            return null;
        } else if (FORMATTERS.contains(name)) {
            Formats.addTo(pieces, call, heap);
        } else if (name.equals("concat")) {
            pieces.add(call.values[0], call.origins[0]);
            pieces.add(call.values[1], call.origins[1]);
        } else if (name.equals("join")) {
            List<Object> items = Inspection.during(() -> Inspection.items(call.values[1], MAX_JOINED));
            for (int i = 0; items != null && i < items.size(); i++) {
                if (i > 0) {
                    pieces.add(call.values[0], call.origins[0]);
                }
                add(pieces, items.get(i), heap.item(call.values[1], call.origins[1], i, items.get(i)));
            }
        }
        return pieces;
    }

    private void add(Pieces pieces, Object value, Origin origin) {
        if (isBuilder(value) && buffers.containsKey(value)) {
            pieces.addAll(buffers.get(value));
        } else {
            pieces.add(value, origin);
        }
    }

    private Origin readBack(Event call, Object result) {
        Object buffer = call.values[0];
        boolean isWhole = call.step.name.equals("toString") || call.step.name.equals("valueOf");
        Pieces own = buffers.get(buffer);
        if (own != null && own.isTraced()) {
            if (isWhole && result instanceof String) {
                return finished(own, call, (String) result);
            }
            return isBuffer(result) ? null : own.other(result, call.step.place);
        }
        // The text may have come through a wrapper that a set-up method or a library made.
        boolean holdsText = buffer instanceof Writer || buffer instanceof ByteArrayOutputStream;
        String text = result instanceof byte[] ? new String((byte[]) result, StandardCharsets.UTF_8) : null;
        text = result instanceof String ? (String) result : text;
        for (Pieces pieces : holdsText && text != null ? written : List.<Pieces>of()) {
            Origin aligned = pieces.isTraced() ? pieces.alignedWith(text, true, call.step.place) : null;
            if (aligned != null) {
                return result instanceof String ? aligned : call.computed(Operation.CONVERT, result, aligned);
            }
        }
        return null;
    }

    private static Origin finished(Pieces pieces, Event call, String text) {
        Origin aligned = pieces.alignedWith(text, false, call.step.place);
        return aligned == null ? pieces.other(text, call.step.place) : aligned;
    }

    private static boolean isBuilder(Object value) {
        return value instanceof StringBuilder || value instanceof StringBuffer || value instanceof StringJoiner;
    }

    private static boolean isBuffer(Object value) {
        return isBuilder(value) || value instanceof Writer || value instanceof OutputStream;
    }
}
