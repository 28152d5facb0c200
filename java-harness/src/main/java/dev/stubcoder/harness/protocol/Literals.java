package dev.stubcoder.harness.protocol;

import java.util.Map;

/** Literals on the wire, and Java's conversions between numbers. */
public final class Literals {
    private static final Map<Class<?>, String> KEYWORDS = Map.of(
            Byte.class, "byte",
            Short.class, "short",
            Character.class, "char",
            Integer.class, "int",
            Long.class, "long",
            Float.class, "float",
            Double.class, "double");

    private Literals() {}

    public static boolean isLiteral(Object value) {
        return value == null
                || value instanceof String
                || value instanceof Boolean
                || KEYWORDS.containsKey(value.getClass());
    }

    public static Literal of(Object value) {
        if (value == null) {
            return new Literal.Null();
        } else if (value instanceof String) {
            return new Literal.Text((String) value);
        } else if (value instanceof Boolean) {
            return new Literal.Bool((Boolean) value);
        }
        String keyword = KEYWORDS.get(value.getClass());
        return value instanceof Float || value instanceof Double
                ? new Literal.Real(keyword, value.toString())
                : new Literal.Integral(keyword, number(value).longValue());
    }

    /** Of any literal but a class, which needs a class loader. */
    public static Object valueOf(Literal literal) {
        if (literal instanceof Literal.Null) {
            return null;
        } else if (literal instanceof Literal.Bool) {
            return ((Literal.Bool) literal).value;
        } else if (literal instanceof Literal.Text) {
            return Surrogates.restored(((Literal.Text) literal).value);
        } else if (literal instanceof Literal.Real) {
            return convert(Double.valueOf(((Literal.Real) literal).digits), ((Literal.Real) literal).keyword);
        } else if (literal instanceof Literal.Integral) {
            return convert(((Literal.Integral) literal).value, ((Literal.Integral) literal).keyword);
        }
        throw new IllegalArgumentException("cannot evaluate " + literal);
    }

    /** Converts a number to the primitive type of that name, and leaves all else alone. */
    public static Object convert(Object value, String type) {
        if (value == null || !KEYWORDS.containsKey(value.getClass())) {
            return value;
        }
        Number number = number(value);
        switch (type) {
            case "byte":
                return number.byteValue();
            case "short":
                return number.shortValue();
            case "char":
                return (char) number.intValue();
            case "int":
                return number.intValue();
            case "long":
                return number.longValue();
            case "float":
                return number.floatValue();
            case "double":
                return number.doubleValue();
            default:
                return value;
        }
    }

    public static Number number(Object value) {
        return value instanceof Character ? Integer.valueOf((Character) value) : (Number) value;
    }
}
