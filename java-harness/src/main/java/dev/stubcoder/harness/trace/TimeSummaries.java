package dev.stubcoder.harness.trace;

import dev.stubcoder.harness.protocol.Operation;
import java.time.Duration;
import java.time.Instant;
import java.time.Period;
import java.time.temporal.ChronoUnit;
import java.util.Date;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/**
 * What the JDK's methods on times do with their operands. As a number, a duration or an instant counts milliseconds.
 */
final class TimeSummaries {
    private static final Map<String, ChronoUnit> UNITS = new HashMap<>(Map.of(
            "EpochMilli", ChronoUnit.MILLIS,
            "EpochSecond", ChronoUnit.SECONDS,
            "Time", ChronoUnit.MILLIS));

    static {
        for (ChronoUnit unit : ChronoUnit.values()) {
            if (unit.compareTo(ChronoUnit.YEARS) <= 0) {
                UNITS.put(unit.toString(), unit);
            }
        }
    }

    private TimeSummaries() {}

    /** Null for a method that has no summary. */
    static Origin of(Event call, Object result) {
        Object first = call.values[0];
        String name = call.step.name;
        int count = call.values.length;
        if (first instanceof TimeUnit) {
            return ofTimeUnit(call, ((TimeUnit) first).toChronoUnit(), result);
        } else if (!call.step.owner.startsWith("java/time/") && !(first instanceof Date)) {
            return null;
        } else if (name.startsWith("plus") || name.startsWith("minus")) {
            return moved(call, result);
        } else if (name.equals("between")) {
            return between(call, result);
        } else if (count == 2 && (name.equals("multipliedBy") || name.equals("dividedBy"))) {
            return call.applied(name.equals("dividedBy") ? Operation.DIVIDE : Operation.MULTIPLY, result);
        } else if (count == 1 && (result instanceof Duration || result instanceof Instant)) {
            return scaled(call, 0, unitAfter("of", name), ChronoUnit.MILLIS, result);
        } else if (count == 1 && (first instanceof Duration || first instanceof Instant || name.equals("getTime"))) {
            return scaled(call, 0, ChronoUnit.MILLIS, unitAfter(name.startsWith("to") ? "to" : "get", name), result);
        }
        return null;
    }

    private static Origin ofTimeUnit(Event call, ChronoUnit own, Object result) {
        if (call.step.name.equals("convert") && call.values.length == 3 && call.values[2] instanceof TimeUnit) {
            return scaled(call, 1, ((TimeUnit) call.values[2]).toChronoUnit(), own, result);
        }
        return call.values.length == 2 ? scaled(call, 1, own, unitAfter("to", call.step.name), result) : null;
    }

    private static Origin moved(Event call, Object result) {
        boolean adds = call.step.name.startsWith("plus");
        ChronoUnit unit = call.values.length == 3 && call.values[2] instanceof ChronoUnit
                ? (ChronoUnit) call.values[2]
                : unitAfter(adds ? "plus" : "minus", call.step.name);
        if (call.values.length < 2 || call.values[1] instanceof Long && !UNITS.containsValue(unit)) {
            return null;
        }
        Origin amount = call.values[1] instanceof Long ? amount(call, unit, (Long) call.values[1]) : call.operand(1);
        return call.computed(adds ? Operation.ADD : Operation.SUBTRACT, result, call.operand(0), amount);
    }

    /** A number of days, or else a duration or a period. */
    private static Origin amount(Event call, ChronoUnit unit, long count) {
        switch (unit) {
            case DAYS:
                return call.operand(1);
            case WEEKS:
                return call.computed(Operation.MULTIPLY, 7 * count, call.operand(1), Origin.constant(7L));
            case MONTHS:
                return call.computed(Operation.CONVERT, Period.ofMonths((int) count), call.operand(1));
            case YEARS:
                return call.computed(Operation.CONVERT, Period.ofYears((int) count), call.operand(1));
            default:
                return scaled(call, call.operand(1), unit, ChronoUnit.MILLIS, Duration.of(count, unit));
        }
    }

    private static Origin between(Event call, Object result) {
        int last = call.values.length - 1;
        boolean countsDays = call.values[0] == ChronoUnit.DAYS;
        return countsDays || last == 1
                ? call.computed(Operation.SUBTRACT, result, call.operand(last), call.operand(last - 1))
                : null;
    }

    private static Origin scaled(Event call, int operand, ChronoUnit from, ChronoUnit to, Object result) {
        return from == null || to == null || call.origins[operand] == null
                ? null
                : scaled(call, call.origins[operand], from, to, result);
    }

    private static Origin scaled(Event call, Origin amount, ChronoUnit from, ChronoUnit to, Object result) {
        long fromNanos = from.getDuration().toNanos();
        long toNanos = to.getDuration().toNanos();
        if (fromNanos == toNanos) {
            return call.computed(Operation.CONVERT, result, amount);
        }
        return fromNanos > toNanos
                ? call.computed(Operation.MULTIPLY, result, amount, Origin.constant(fromNanos / toNanos))
                : call.computed(Operation.DIVIDE, result, amount, Origin.constant(toNanos / fromNanos));
    }

    private static ChronoUnit unitAfter(String prefix, String method) {
        return method.startsWith(prefix) ? UNITS.get(method.substring(prefix.length())) : null;
    }
}
