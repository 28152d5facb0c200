package dev.stubcoder.harness.trace;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.text.MessageFormat;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Code for the tracer to follow. Each method takes its input from what stands for a mock. */
public final class Flows {
    private static long total;

    private Flows() {}

    public static final class Parcel {
        public long grams;
        public String label = "plain";
    }

    public static long arithmetic(Supplier<Integer> mock) {
        int count = mock.get();
        count++;
        return twice(count) - 1;
    }

    private static long twice(long value) {
        return value * 2;
    }

    public static long chainedAssignment(Supplier<Long> mock) {
        Parcel parcel = new Parcel();
        long[] cells = new long[1];
        long copy = cells[0] = parcel.grams = total = mock.get();
        return copy + cells[0] + parcel.grams + total;
    }

    public static int overwritten(Supplier<Integer> mock) {
        int count = mock.get();
        if (count > 0) {
            count = 5;
        }
        return count;
    }

    public static int afterCatch(Supplier<Integer> mock) {
        int count = mock.get();
        try {
            return Integer.parseInt("none");
        } catch (NumberFormatException expected) {
            return -count;
        }
    }

    public static BigDecimal decimal(Supplier<BigDecimal> mock) {
        return new BigDecimal("200").multiply(mock.get().movePointLeft(2)).setScale(2, RoundingMode.HALF_UP);
    }

    public static long units(Supplier<Long> mock) {
        return Duration.ofSeconds(TimeUnit.MINUTES.toSeconds(mock.get())).toMillis();
    }

    public static LocalDate date(Supplier<Integer> mock) {
        return LocalDate.of(2020, 1, 1).plusDays(mock.get());
    }

    public static String concatenation(Supplier<Integer> mock) {
        return "row 1: " + mock.get() + "!";
    }

    public static String builder(Supplier<String> mock) {
        StringBuilder text = new StringBuilder("<");
        text.append(mock.get().trim().toUpperCase(Locale.ROOT)).append('>').append(", ");
        text.setLength(text.length() - 2);
        return text.toString();
    }

    public static String format(Supplier<Double> mock) {
        return String.format(Locale.ROOT, "%s costs %6.2f", "tea", mock.get());
    }

    public static String message(Supplier<String> mock) {
        return MessageFormat.format("Dear {0},", mock.get());
    }

    public static String printed(Supplier<String> mock) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        PrintStream out = new PrintStream(bytes, true);
        out.print("name=");
        out.printf("%s;", mock.get());
        return bytes.toString();
    }

    public static String split(Supplier<String> mock) {
        return mock.get().split(":")[1];
    }

    public static int stream(Supplier<List<String>> mock) {
        return mock.get().stream()
                .skip(1)
                .map(name -> name.length() + 1)
                .collect(Collectors.toList())
                .get(0);
    }

    public static int calledByLibrary(Supplier<Integer> mock) {
        return Optional.<Integer>empty().orElseGet(mock);
    }

    public static String mapValue(Supplier<Map<String, Optional<String>>> mock) {
        return mock.get().get("colour").orElseThrow();
    }

    public static long fieldOfAnswer(Supplier<Parcel> mock) {
        return mock.get().grams;
    }

    public static String fieldSetByCode(Supplier<Parcel> mock) {
        Parcel parcel = mock.get();
        parcel.label = "fragile";
        return parcel.label;
    }

    public static String unknownMethod(Supplier<String> mock) {
        return mock.get().replace('a', 'b');
    }

    public static String equalConstant(Supplier<String> mock) {
        mock.get();
        return "same";
    }

    public static long loop(Supplier<Integer> mock) {
        int step = mock.get();
        long sum = 0;
        for (int i = 0; i < 1_000; i++) {
            sum += step;
        }
        return sum;
    }

    public static String growingText(Supplier<String> mock) {
        String piece = mock.get();
        String text = "";
        for (int i = 0; i < 400; i++) {
            text += piece;
        }
        return text;
    }

    public static int dereference(Supplier<String> mock) {
        String name = mock.get();
        new ArrayList<String>().add(name);
        return name.length();
    }

    public static Parcel emptyParcel() {
        return new Parcel();
    }

    /** Hands a flow's result to a method that is not instrumented, as to an oracle. */
    public static void report(Supplier<Object> flow, java.util.function.Consumer<Object> oracle) {
        oracle.accept(flow.get());
    }
}
