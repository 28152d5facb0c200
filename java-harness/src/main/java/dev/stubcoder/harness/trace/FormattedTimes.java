package dev.stubcoder.harness.trace;

import java.text.DateFormat;
import java.text.ParsePosition;
import java.time.DateTimeException;
import java.time.format.DateTimeFormatter;
import java.time.temporal.TemporalAccessor;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;

/** The traced times that the code formatted. Its own formatter reads an expected text back into the time that is due. */
public final class FormattedTimes {
    private static final int MAX_TIMES = 4;
    private static final int MAX_TEXT = 4_000;

    private final List<Entry> entries = new ArrayList<>();

    /** The formatter is the receiver of the call, or its argument. */
    synchronized void note(Event call, Object result) {
        for (int i = 0; i < 2 && call.values.length == 2 && result instanceof String; i++) {
            Object formatter = call.values[i];
            Origin time = call.origins[1 - i];
            boolean formats = formatter instanceof DateFormat || formatter instanceof DateTimeFormatter;
            if (formats && time != null && time.hasAnswer && entries.size() < MAX_TIMES) {
                entries.add(new Entry(formatter, time, (String) result));
            }
        }
    }

    /** Hands over each time whose text is missing from the expected one, with the first that is found there instead. */
    public synchronized void compareWith(String expected, BiConsumer<Origin, Object> comparisons) {
        for (Entry entry : entries) {
            for (int at = 0; at < Math.min(expected.length(), MAX_TEXT) && !expected.contains(entry.text); at++) {
                boolean startsWord = at == 0 || !Character.isLetterOrDigit(expected.charAt(at - 1));
                Object due = startsWord ? entry.parse(expected, at) : null;
                if (due != null) {
                    comparisons.accept(entry.time, due);
                    break;
                }
            }
        }
    }

    private static final class Entry {
        final Object formatter;
        final Origin time;
        final String text;

        Entry(Object formatter, Origin time, String text) {
            this.formatter = formatter;
            this.time = time;
            this.text = text;
        }

        /** A time of the same class, or null. */
        Object parse(String source, int at) {
            if (formatter instanceof DateFormat) {
                return ((DateFormat) formatter).parse(source, new ParsePosition(at));
            }
            try {
                TemporalAccessor fields = ((DateTimeFormatter) formatter).parse(source, new ParsePosition(at));
                return time.value
                        .getClass()
                        .getMethod("from", TemporalAccessor.class)
                        .invoke(null, fields);
            } catch (DateTimeException | ReflectiveOperationException notThere) {
                return null;
            }
        }
    }
}
