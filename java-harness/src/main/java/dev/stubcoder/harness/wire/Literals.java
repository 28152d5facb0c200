package dev.stubcoder.harness.wire;

import com.google.gson.JsonElement;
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

    public static JsonElement encode(Object value) {
        if (value == null) {
            return Json.of("null");
        } else if (value instanceof String || value instanceof Boolean) {
            return Json.object(value instanceof String ? "string" : "boolean", value);
        }
        String keyword = KEYWORDS.get(value.getClass());
        return value instanceof Float || value instanceof Double
                ? Json.object("real", Json.tuple(keyword, value.toString()))
                : Json.object("integer", Json.tuple(keyword, number(value)));
    }

    /** Any literal but a class. */
    public static Object decode(JsonElement literal) {
        JsonElement body = Json.body(literal);
        switch (Json.variant(literal)) {
            case "null":
                return null;
            case "boolean":
                return body.getAsBoolean();
            case "string":
                return Surrogates.restored(body.getAsString());
            default:
                String keyword = body.getAsJsonArray().get(0).getAsString();
                String digits = body.getAsJsonArray().get(1).getAsString();
                return "real".equals(Json.variant(literal))
                        ? convert(Double.valueOf(digits), keyword)
                        : convert(Long.valueOf(digits), keyword);
        }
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
