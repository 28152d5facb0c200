package dev.stubcoder.harness.taint;

import dev.stubcoder.harness.mockito.Mocks;
import dev.stubcoder.harness.trace.Inspection;
import dev.stubcoder.harness.types.Untrusted;
import java.io.File;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.net.URL;
import java.nio.Buffer;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.text.Format;
import java.time.Clock;
import java.time.temporal.TemporalAccessor;
import java.util.Calendar;
import java.util.Date;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.StringTokenizer;
import java.util.UUID;
import java.util.regex.Pattern;

/** Sorts values by how their taints are kept. A scalar is known by its text, and any other object by its identity. */
final class Scalars {
    private static final int MAX_CHARACTERS = 65_535;
    /** Not from Year.now, which the test may have mocked. */
    private static final long THIS_YEAR = 1970 + System.currentTimeMillis() / 31_556_952_000L;

    private static final int LIFETIME = 130;
    private static final int MAX_BITS = 4_096;
    private static final Pattern EPOCH_TIME = Pattern.compile("\\d{10}(\\d{3})?");
    private static final Pattern TOOLS =
            Pattern.compile("java\\.(util\\.(regex\\.|Base64|HexFormat)|time\\.format\\.|math\\.MathContext).*");

    private static final ClassValue<Sort> SORTS = new ClassValue<>() {
        @Override
        protected Sort computeValue(Class<?> type) {
            if (type.isArray()) {
                return type.getComponentType().isPrimitive() ? Sort.BUFFER : Sort.OTHER;
            } else if (type.getClassLoader() != null && !Date.class.isAssignableFrom(type)) {
                return Sort.OTHER;
            } else if (isOneOf(type, StringBuilder.class, StringBuffer.class, StringJoiner.class, Calendar.class)
                    || isOneOf(type, Buffer.class)) {
                return Sort.BUFFER;
            } else if (isOneOf(type, Format.class, Charset.class, Clock.class, StringTokenizer.class)
                    || TOOLS.matcher(type.getName()).matches()) {
                return Sort.TOOL;
            }
            boolean isValue = type.getPackageName().equals("java.time")
                    || isOneOf(type, BigDecimal.class, BigInteger.class, UUID.class, Date.class, Locale.class)
                    || isOneOf(type, File.class, Path.class, URI.class, URL.class);
            return isValue ? Sort.VALUE : Sort.OTHER;
        }
    };

    private Scalars() {}

    private enum Sort {
        VALUE,
        BUFFER,
        TOOL,
        OTHER
    }

    private static boolean isOneOf(Class<?> type, Class<?>... kinds) {
        for (Class<?> kind : kinds) {
            if (kind.isAssignableFrom(type)) {
                return true;
            }
        }
        return false;
    }

    /** It tells nothing by itself: it only takes one of a few values that the code lists. */
    static boolean isChoice(Object value) {
        return value == null || value instanceof Boolean || value instanceof Enum || value instanceof Class;
    }

    static boolean isScalar(Object value) {
        return isPlain(value) || isChoice(value) || SORTS.get(value.getClass()) == Sort.VALUE;
    }

    /** A builder or an array of primitives: whatever is put into it becomes a part of the whole. */
    static boolean isBuffer(Object value) {
        return value != null && SORTS.get(value.getClass()) == Sort.BUFFER;
    }

    /** Whether its taint covers all that a method of the JDK could take from it. Not so for a container. */
    static boolean isAtomic(Object value) {
        return isScalar(value) || SORTS.get(value.getClass()) != Sort.OTHER;
    }

    /** Null for a choice, for a mock, for what is too long to search, and for what is no scalar. */
    static String textOf(Object value) {
        if (isPlain(value)) {
            return isHuge(value) ? null : value.toString();
        } else if (isChoice(value) || !isScalar(value) || isHuge(value) || Mocks.isMock(value)) {
            return null;
        }
        return Untrusted.read(
                () -> Inspection.during(
                        () -> value instanceof Date ? Long.toString(((Date) value).getTime()) : value.toString()),
                null);
    }

    /** Whether a test can count it from the present, or write it in the local zone. */
    static boolean isTime(Object value, int taint) {
        boolean isYear = value instanceof Integer && Math.abs((Integer) value - THIS_YEAR) <= LIFETIME;
        boolean isCount = isYear
                || isPlain(value)
                        && !isHuge(value)
                        && EPOCH_TIME.matcher(value.toString()).matches();
        boolean isDate = value instanceof TemporalAccessor && !(value instanceof Enum) || value instanceof Date;
        return (taint & Taint.CLOCK) != 0 && isCount || (taint & (Taint.CLOCK | Taint.MACHINE)) != 0 && isDate;
    }

    private static boolean isPlain(Object value) {
        return value instanceof String
                || value instanceof Integer
                || value instanceof Long
                || value instanceof Double
                || value instanceof Float
                || value instanceof Character
                || value instanceof Short
                || value instanceof Byte;
    }

    static boolean isHuge(Object value) {
        if (value == null || value instanceof String) {
            return value != null && ((String) value).length() > MAX_CHARACTERS;
        }
        Object number = value.getClass() == BigDecimal.class ? ((BigDecimal) value).unscaledValue() : value;
        return number != null && number.getClass() == BigInteger.class && ((BigInteger) number).bitLength() > MAX_BITS;
    }
}
