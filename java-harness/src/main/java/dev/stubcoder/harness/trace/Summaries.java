package dev.stubcoder.harness.trace;

import dev.stubcoder.harness.protocol.Operation;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.HashMap;
import java.util.Map;

/** What the JDK's common methods on numbers and strings do with their operands. */
final class Summaries {
    private static final Map<String, Operation> BY_NAME = new HashMap<>();

    static {
        name(Operation.ADD, "add addExact sum");
        name(Operation.SUBTRACT, "subtract subtractExact");
        name(Operation.MULTIPLY, "multiply multiplyExact");
        name(Operation.DIVIDE, "divide floorDiv divideToIntegralValue");
        name(Operation.NEGATE, "negate negateExact");
        name(Operation.MIN, "min");
        name(Operation.MAX, "max");
        name(Operation.ROUND, "setScale round rint floor ceil");
        name(Operation.SLICE, "substring subSequence charAt split trim strip stripLeading stripTrailing");
        name(Operation.CHANGE_CASE, "toUpperCase toLowerCase");
        name(Operation.SIZE, "size length");
        name(Operation.CONVERT, "<init> valueOf toString toPlainString name intern fromString getBytes toCharArray");
        name(Operation.CONVERT, "parse parseInt parseLong parseShort parseByte parseDouble parseFloat parseBoolean");
        name(
                Operation.CONVERT,
                "intValue longValue shortValue byteValue doubleValue floatValue booleanValue charValue");
        name(Operation.CONVERT, "intValueExact longValueExact toIntExact toBigInteger stripTrailingZeros format");
    }

    private Summaries() {}

    private static void name(Operation operation, String methods) {
        for (String method : methods.split(" ")) {
            BY_NAME.put(method, operation);
        }
    }

    /** Null for a method that has no summary. The call has a traced operand. */
    static Origin of(Event call, Object result, Heap heap) {
        Origin time = TimeSummaries.of(call, result);
        if (time != null) {
            return time;
        }
        Origin shifted = result instanceof BigDecimal ? shifted(call, result) : null;
        Operation operation = BY_NAME.get(call.step.name);
        if (shifted != null || operation == null) {
            return shifted;
        }
        switch (operation) {
            case CONVERT:
                return converted(call, result);
            case SIZE:
                return call.values.length == 1 ? call.applied(operation, result) : null;
            case SLICE:
                return call.values[0] instanceof String ? sliced(call, result, heap) : null;
            case CHANGE_CASE:
                return ofFirst(call, operation, result);
            default:
                return call.values[0] instanceof Number && result instanceof Number
                        ? arithmetic(call, operation, result)
                        : null;
        }
    }

    private static Origin arithmetic(Event call, Operation operation, Object result) {
        if (operation == Operation.ROUND || operation == Operation.NEGATE) {
            return ofFirst(call, operation, result);
        } else if (call.values.length < 2 || call.origins[0] == null && call.origins[1] == null) {
            return null;
        } else if (call.values.length == 2) {
            return call.applied(operation, result);
        }
        // The further operands are a scale, a rounding mode or a precision.
        boolean isQuotient = operation == Operation.DIVIDE
                && call.values[0].getClass() == BigDecimal.class
                && call.values[1].getClass() == BigDecimal.class;
        Object exact = isQuotient
                ? ((BigDecimal) call.values[0]).divide((BigDecimal) call.values[1], MathContext.DECIMAL64)
                : result;
        return call.computed(
                Operation.ROUND, result, call.computed(operation, exact, call.operand(0), call.operand(1)));
    }

    /** A decimal point that is moved by a fixed number of places. */
    private static Origin shifted(Event call, Object result) {
        if (call.values.length != 2 || !(call.values[1] instanceof Integer) || call.origins[0] == null) {
            return null;
        }
        String name = call.step.name;
        boolean left = name.equals("movePointLeft") || name.equals("valueOf");
        if (!left && !name.equals("movePointRight") && !name.equals("scaleByPowerOfTen")) {
            return null;
        }
        int places = (Integer) call.values[1];
        BigDecimal factor = BigDecimal.ONE.scaleByPowerOfTen(places);
        Origin constant = Origin.constant(places > 0 && places < Long.SIZE ? factor.setScale(0) : factor);
        return call.computed(left ? Operation.DIVIDE : Operation.MULTIPLY, result, call.origins[0], constant);
    }

    /** Boxing and unboxing keep the origin as it is. */
    private static Origin converted(Event call, Object result) {
        String owner = call.step.owner;
        // A formatter, or the class of an enum, comes before the value.
        boolean isSecond = call.values.length == 2
                && (owner.endsWith("Format") || owner.endsWith("Formatter") || owner.equals("java/lang/Enum"));
        Origin from = call.origins[isSecond ? 1 : 0];
        if (from == null || !isPlain(from.value) || !isPlain(result)) {
            return null;
        }
        boolean isBoxing = from.describes(result) && (result == null || result.getClass() == from.value.getClass());
        if (isBoxing) {
            return from;
        }
        boolean isOfSeveral = call.step.name.equals("<init>") && result instanceof java.util.Date;
        return isOfSeveral && call.values.length > 1 ? null : call.computed(Operation.CONVERT, result, from);
    }

    private static boolean isPlain(Object value) {
        return Values.isImmutable(value)
                || value instanceof byte[]
                || value instanceof char[]
                || value instanceof java.util.Date;
    }

    private static Origin sliced(Event call, Object result, Heap heap) {
        if (call.origins[0] == null) {
            return null;
        } else if (result instanceof String[]) {
            String[] pieces = (String[]) result;
            for (int i = 0; i < pieces.length; i++) {
                Origin piece = call.applied(Operation.SLICE, pieces[i]);
                heap.writeItem(pieces, i, pieces[i], piece);
                heap.remember(piece);
            }
        }
        return call.applied(Operation.SLICE, result);
    }

    private static Origin ofFirst(Event call, Operation operation, Object result) {
        return call.origins[0] == null ? null : call.computed(operation, result, call.origins[0]);
    }
}
