package dev.stubcoder.harness.instrument;

import java.io.StringReader;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.logging.Logger;
import java.util.stream.Collectors;

/** Code to plant faults in. */
public final class FaultSamples {
    private static final Logger LOG = Logger.getLogger("samples");

    private FaultSamples() {}

    public static Object larger(int a, int b) {
        return a > b ? a : b;
    }

    public static Object either(Object a, Object b) {
        return a == null ? b : a;
    }

    public static Object arithmetic(long a, double b) {
        return (a - a * a) / b;
    }

    public static Object least(int a, int b) {
        return Math.min(a, b);
    }

    public static Object gross(BigDecimal net, BigDecimal rate) {
        return net.add(net.multiply(rate));
    }

    public static Object isLate(LocalDate day, long days) {
        return day.plusDays(days).isAfter(day);
    }

    public static Object literals() {
        return List.of(7, 40L, 0.5, "tea", true);
    }

    public static Object greeting(String name) {
        return name + " says " + name;
    }

    public static Object collects(String item) {
        List<String> items = new ArrayList<>();
        items.add(item);
        items.add(item);
        items.remove(item);
        return items;
    }

    public static Object passes(BiFunction<Object, Object, Object> callee, String value) {
        return new AtomicReference<>(callee.apply(value, null)).get();
    }

    public static Object passesLiterals(BiFunction<Object, Object, Object> callee) {
        return callee.apply(null, 7);
    }

    public static Object counts(IntUnaryOperator callee, int value) {
        return callee.applyAsInt(value);
    }

    public static Object later(int a) {
        Supplier<Object> sum = () -> a + a;
        return sum.get();
    }

    public static Object boilerplate(List<String> names, String[] more) {
        Object last = null;
        for (String name : names) {
            last = name;
            assert name.length() > 2 : "short " + name;
        }
        for (String name : more) {
            LOG.finest("saw " + (name == null ? "none" : name) + (names.size() + 1));
        }
        try (StringReader reader = open(names)) {
            last = reader == names ? reader : last;
        }
        switch ((String) last) {
            case "tea":
                return last;
            default:
                return null;
        }
    }

    public static Object initialises(int a) {
        return Lazy.TWICE;
    }

    public static Object initialisesBetween(int a) {
        return List.of(twice(a), Lazy.TWICE, twice(a));
    }

    public static Object countsDown(int from, int step) {
        long left = from;
        while (left > step) {
            left -= step;
        }
        return left;
    }

    public static Object empties(List<String> texts) {
        return texts.stream().filter(String::isEmpty).collect(Collectors.toList());
    }

    public static Object picks(int which, Object first, Object second) {
        switch (which) {
            case 1:
                return first;
            case 2:
                return second;
            default:
                return null;
        }
    }

    public static Object streamed(List<Integer> terms) {
        return terms.stream().mapToInt(Integer::intValue).sum();
    }

    public static Object looped(List<Integer> terms) {
        long total = 0;
        for (int term : terms) {
            total += term;
        }
        return total;
    }

    public static Object doublesIf(boolean isWanted, int a) {
        return isWanted ? twice(a) : a;
    }

    private static StringReader open(List<String> names) {
        return new StringReader(names.toString());
    }

    static int twice(int a) {
        return a + a;
    }

    private static final class Lazy {
        static final int TWICE = twice(4);
    }
}
