package dev.stubcoder.harness.trace;

import dev.stubcoder.harness.protocol.Operation;
import java.util.IllegalFormatException;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Takes the format of {@code String.format} or {@code MessageFormat} apart into the pieces that it prints. */
final class Formats {
    private static final Pattern SPECIFIER =
            Pattern.compile("%(?:(\\d{1,3})\\$)?([-#+ 0,(<]*\\d*(\\.\\d+)?[tT]?([a-zA-Z%]))");
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{(\\d{1,3})[^}]*}");

    private final Event call;
    private final Heap heap;
    private final Object[] arguments;
    private final int last;

    private Formats(Event call, Heap heap) {
        this.call = call;
        this.heap = heap;
        last = call.values.length - 1;
        arguments = (Object[]) call.values[last];
    }

    /** Adds nothing unless the call's last operands are a format and its arguments. */
    static void addTo(Pieces pieces, Event call, Heap heap) {
        int last = call.values.length - 1;
        if (last > 0 && call.values[last - 1] instanceof String && call.values[last] instanceof Object[]) {
            Formats formats = new Formats(call, heap);
            if (call.step.owner.equals("java/text/MessageFormat")) {
                formats.addMessage(pieces, (String) call.values[last - 1]);
            } else {
                formats.addFormat(pieces, (String) call.values[last - 1]);
            }
        }
    }

    private void addFormat(Pieces pieces, String format) {
        Matcher specifier = SPECIFIER.matcher(format);
        int done = 0;
        int next = 0;
        int index = 0;
        while (specifier.find()) {
            addFixed(pieces, format.substring(done, specifier.start()));
            done = specifier.end();
            if (specifier.group(2).equals("n") || specifier.group(4).equals("%")) {
                addFixed(pieces, specifier.group(2).equals("n") ? System.lineSeparator() : "%");
                continue;
            } else if (specifier.group(1) != null) {
                index = Integer.parseInt(specifier.group(1)) - 1;
            } else if (!specifier.group(2).contains("<")) {
                index = next++;
            }
            if (index >= 0 && index < arguments.length) {
                boolean rounds = specifier.group(3) != null && arguments[index] instanceof Number;
                addArgument(
                        pieces, index, printed("%" + specifier.group(2).replace("<", ""), arguments[index]), rounds);
            }
        }
        addFixed(pieces, format.substring(done));
    }

    private void addMessage(Pieces pieces, String format) {
        Matcher placeholder = PLACEHOLDER.matcher(format);
        int done = 0;
        while (placeholder.find()) {
            addFixed(pieces, format.substring(done, placeholder.start()).replace("''", "'"));
            done = placeholder.end();
            int index = Integer.parseInt(placeholder.group(1));
            if (index < arguments.length) {
                Object value = arguments[index];
                String text = value instanceof Number && Values.isImmutable(value)
                        ? java.text.MessageFormat.format(
                                "{0" + format.substring(placeholder.end(1), placeholder.end()), value)
                        : null;
                addArgument(pieces, index, text, false);
            }
        }
        addFixed(pieces, format.substring(done).replace("''", "'"));
    }

    /** A format that is itself traced gives slices in place of constants. */
    private void addFixed(Pieces pieces, String text) {
        Origin format = call.origins[last - 1];
        if (!text.isEmpty()) {
            pieces.add(text, format == null ? null : call.computed(Operation.SLICE, text, format));
        }
    }

    private void addArgument(Pieces pieces, int index, String text, boolean rounds) {
        Object value = arguments[index];
        Origin origin = heap.item(arguments, call.origins[last], index, value);
        if (text == null || text.equals(Values.textOf(value)) && !rounds) {
            pieces.add(value, origin);
        } else {
            Operation operation = rounds ? Operation.ROUND : Operation.CONVERT;
            pieces.add(text, origin == null ? null : call.computed(operation, text, origin));
        }
    }

    /** Without its padding. Null if printing it would run code that is not the JDK's. */
    private String printed(String specifier, Object value) {
        if (!Values.isImmutable(value) || value instanceof Enum) {
            return null;
        }
        Object locale = last > 1 ? call.values[last - 2] : null;
        try {
            String text = locale instanceof Locale
                    ? String.format((Locale) locale, specifier, value)
                    : String.format(specifier, value);
            return text.strip().equals(String.valueOf(value).strip()) ? String.valueOf(value) : text.strip();
        } catch (IllegalFormatException unfit) {
            return null;
        }
    }
}
