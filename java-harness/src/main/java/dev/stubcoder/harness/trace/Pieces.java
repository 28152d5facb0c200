package dev.stubcoder.harness.trace;

import dev.stubcoder.harness.protocol.Operation;
import dev.stubcoder.harness.protocol.Place;
import java.util.ArrayList;
import java.util.List;

/** The pieces that a text is being put together from, in order. */
final class Pieces {
    private static final int MAX_PIECES = 200;

    private final List<Piece> pieces = new ArrayList<>();
    private boolean isTraced;

    boolean isTraced() {
        return isTraced;
    }

    /** The origin may be null. */
    void add(Object value, Origin origin) {
        // An enum's constant may print as something else than its name.
        String text = value instanceof Enum ? null : Values.textOf(value);
        // Some versions of javac print an operand before they concatenate it.
        boolean isPrinted = origin != null
                && origin.operation == Operation.CONVERT
                && value instanceof String
                && Values.isBox(origin.operands.get(0).value)
                && value.equals(Values.textOf(origin.operands.get(0).value));
        add(new Piece(text, isPrinted ? origin.operands.get(0) : origin));
    }

    void addAll(Pieces others) {
        List.copyOf(others.pieces).forEach(this::add);
    }

    private void add(Piece piece) {
        if (pieces.size() < (piece.origin == null ? MAX_PIECES : 2 * MAX_PIECES)) {
            pieces.add(piece);
            isTraced |= piece.origin != null;
        }
    }

    /** The value as depending on the traced pieces in some way. */
    Origin other(Object value, Place place) {
        List<Origin> traced = new ArrayList<>();
        pieces.stream().filter(piece -> piece.origin != null).forEach(piece -> traced.add(piece.origin));
        return Origin.computed(Operation.OTHER, traced, value, place);
    }

    /**
     * The finished text as a concatenation, or null if a piece is missing from it. What lies between the pieces is a
     * constant, and a piece that prints itself takes the text up to the next. Unless {@code exact}, a constant piece
     * may be missing, as a last separator that was cut off is.
     */
    Origin alignedWith(String text, boolean exact, Place place) {
        List<Origin> operands = new ArrayList<>();
        List<Origin> printing = new ArrayList<>();
        int done = 0;
        int at = 0;
        for (Piece piece : pieces) {
            int start = piece.text == null ? at : text.indexOf(piece.text, at);
            if (start < 0 && (exact || piece.origin != null)) {
                return null;
            } else if (piece.text == null && piece.origin != null) {
                addConstant(text.substring(done, at), operands);
                done = at;
                printing.add(piece.origin);
            } else if (piece.text != null && start >= 0 && (piece.origin != null || !piece.text.isEmpty())) {
                if (!printing.isEmpty()) {
                    operands.add(printed(printing, text.substring(done, start), place));
                    done = start;
                }
                at = start + piece.text.length();
                if (piece.origin != null) {
                    addConstant(text.substring(done, start), operands);
                    operands.add(piece.origin);
                    done = at;
                }
            }
        }
        if (printing.isEmpty()) {
            addConstant(text.substring(done), operands);
        } else {
            operands.add(printed(printing, text.substring(done), place));
        }
        return Origin.computed(Operation.CONCATENATE, operands, text, place);
    }

    /** Empties the list. */
    private static Origin printed(List<Origin> origins, String text, Place place) {
        boolean isEnum = origins.size() == 1 && origins.get(0).value instanceof Enum;
        Origin printed =
                Origin.computed(isEnum ? Operation.CONVERT : Operation.OTHER, List.copyOf(origins), text, place);
        origins.clear();
        return printed;
    }

    private static void addConstant(String text, List<Origin> operands) {
        if (!text.isEmpty()) {
            operands.add(Origin.constant(text));
        }
    }

    private static final class Piece {
        /** Null if only the value's own code knows it. */
        final String text;

        final Origin origin;

        Piece(String text, Origin origin) {
            this.text = text;
            this.origin = origin;
        }
    }
}
