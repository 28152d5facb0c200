package dev.stubcoder.harness.trace;

import dev.stubcoder.harness.mockito.Mocks;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.UUID;

/** Tells kinds of values apart, without calling any code but the JDK's. */
public final class Values {
    /** The time to print a number grows faster than its length. */
    private static final int MOST_PRINTED_BITS = 10_000;

    private Values() {}

    /** A boxed primitive, whose identity means nothing. */
    static boolean isBox(Object value) {
        return isIntLike(value) || value instanceof Long || value instanceof Double || value instanceof Float;
    }

    /**
     * Whether unrelated code may hold the same instance, so that its identity alone does not say where it came from.
     */
    public static boolean isImmutable(Object value) {
        if (value == null || value instanceof String || value instanceof Enum || isBox(value)) {
            return true;
        }
        Class<?> type = value.getClass();
        return type == BigDecimal.class
                || type == BigInteger.class
                || type == UUID.class
                || type == Class.class
                || type.getClassLoader() == null
                        && !type.isArray()
                        && type.getPackageName().equals("java.time");
    }

    /** The JVM's stack does not tell booleans, characters and small integers apart, so neither does this. */
    public static boolean areSame(Object one, Object other) {
        if (one == other) {
            return true;
        } else if (isIntLike(one) && isIntLike(other)) {
            return intOf(one) == intOf(other);
        }
        return (one instanceof String || isBox(one)) && one.equals(other);
    }

    /** How it prints, or null if only its own code can say or it is huge. An enum's constant is taken to print its name. */
    static String textOf(Object value) {
        if (!isImmutable(value) || Mocks.isMock(value)) {
            return null;
        } else if (value instanceof Enum) {
            return ((Enum<?>) value).name();
        }
        Object digits = value instanceof BigDecimal ? ((BigDecimal) value).unscaledValue() : value;
        boolean isHuge = digits instanceof BigInteger && ((BigInteger) digits).bitLength() > MOST_PRINTED_BITS;
        return isHuge ? null : String.valueOf(value);
    }

    /** A value from the JVM's stack as the type whose descriptor starts with {@code sort}. */
    public static Object as(char sort, Object value) {
        switch (sort) {
            case 'Z':
                return intOf(value) != 0;
            case 'C':
                return (char) intOf(value);
            case 'B':
                return (byte) intOf(value);
            case 'S':
                return (short) intOf(value);
            default:
                return value;
        }
    }

    static int intOf(Object value) {
        if (value instanceof Boolean) {
            return (Boolean) value ? 1 : 0;
        }
        return value instanceof Character ? (Character) value : ((Number) value).intValue();
    }

    private static boolean isIntLike(Object value) {
        return value instanceof Integer
                || value instanceof Boolean
                || value instanceof Character
                || value instanceof Short
                || value instanceof Byte;
    }
}
