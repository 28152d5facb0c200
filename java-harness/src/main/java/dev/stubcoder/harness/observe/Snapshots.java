package dev.stubcoder.harness.observe;

import dev.stubcoder.harness.mockito.Mocks;
import dev.stubcoder.harness.protocol.Expr;
import dev.stubcoder.harness.protocol.JavaType;
import dev.stubcoder.harness.protocol.Literal;
import dev.stubcoder.harness.protocol.Literals;
import dev.stubcoder.harness.protocol.Pair;
import dev.stubcoder.harness.protocol.Provenance;
import dev.stubcoder.harness.protocol.Shape;
import dev.stubcoder.harness.protocol.Value;
import dev.stubcoder.harness.taint.Taint;
import dev.stubcoder.harness.taint.Taints;
import dev.stubcoder.harness.trace.Inspection;
import dev.stubcoder.harness.trace.Origin;
import dev.stubcoder.harness.trace.Tracer;
import dev.stubcoder.harness.types.Access;
import dev.stubcoder.harness.types.Getters;
import dev.stubcoder.harness.types.Untrusted;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Date;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.Function;
import java.util.regex.Pattern;

/**
 * Describes the objects of one run in bounded space. One that cannot be read, or is too big, is opaque. So is a value
 * from outside the project's text, which the search could only copy into the test, unless the search must steer by it.
 */
final class Snapshots {
    /** How much of an object is described. */
    enum Size {
        BRIEF(2, 24, 2_000),
        /** For what an oracle expects. */
        FULL(4, 400, 200_000),
        /** As {@link #FULL}, for what an oracle got. */
        ACTUAL(4, 400, 200_000),
        /** For what a new oracle could check. An object's parts are what its getters give, under their names. */
        CHECKED(5, 160, 2_000);

        final int depth;
        final int parts;
        final int characters;

        Size(int depth, int parts, int characters) {
            this.depth = depth;
            this.parts = parts;
            this.characters = characters;
        }
    }

    private static final Pattern VALUE_CLASS = Pattern.compile(
            "java\\.(time\\..*|math\\.Big.*|net\\.UR[IL]|util\\.(UUID|Locale|Currency)|io\\.File|lang\\.StringBu.*)");

    /** The characters of a run's descriptions of each size, which keeps a reply within its limit. */
    private static final int CHARACTERS_IN_ALL = 2_000_000;
    /** A text of this length is described even after those are spent. */
    private static final int SHORT_TEXT = 100;

    private static final int BITS_PER_DIGIT = 4;
    private static final Shape OPAQUE = new Shape.Fields(JavaType.OBJECT, List.of());

    private final AtomicLongArray charactersSpent = new AtomicLongArray(Size.values().length);
    private final Map<Object, JavaType> mockedTypes = Collections.synchronizedMap(new IdentityHashMap<>());
    private final Access access;
    private final Function<Object, List<Scope.Name>> names;
    private final Tracer tracer;
    private final Taints taints;
    private final OriginTable origins;

    Snapshots(
            Access access,
            Function<Object, List<Scope.Name>> names,
            Tracer tracer,
            Taints taints,
            OriginTable origins) {
        this.taints = taints;
        this.access = access;
        this.names = names;
        this.tracer = tracer;
        this.origins = origins;
    }

    Value of(Operand operand, Size size) {
        return Inspection.during(() -> {
            int taint = operand.taint == null ? taintOf(operand.value, Taint.NONE) : operand.taint;
            return new Walk(size).value(operand.value, operand.origin, taint, size.depth);
        });
    }

    private int taintOf(Object value, int around) {
        return Untrusted.read(() -> taints.of(value, around), Taint.UNKNOWN);
    }

    /** Keeps a mock's type for the descriptions that are made after a tear-down, which may have cleared it. */
    void noteMock(Object mock) {
        if (Mocks.isMock(mock)) {
            mockedTypes.put(mock, JavaType.of(Mocks.settings(mock).getTypeToMock()));
        }
    }

    /** The shape of a literal, an enum's constant or a value class of the JDK; null for all else. */
    Shape plainShape(Object value, Size size) {
        return Untrusted.read(() -> mockedType(value) == null ? readPlain(value, size) : null, null);
    }

    private JavaType mockedType(Object value) {
        return Mocks.isMock(value) ? JavaType.of(Mocks.settings(value).getTypeToMock()) : mockedTypes.get(value);
    }

    private Shape readPlain(Object value, Size size) {
        if (Literals.isLiteral(value)) {
            return value instanceof String && !admits((String) value, size)
                    ? null
                    : new Shape.Constant(Literals.of(value));
        } else if (value instanceof Class && access.allows((Class<?>) value)) {
            return new Shape.Constant(new Literal.ClassLiteral(JavaType.of((Class<?>) value)));
        } else if (value instanceof Enum && access.allows(((Enum<?>) value).getDeclaringClass())) {
            Enum<?> constant = (Enum<?>) value;
            String name = constant.name();
            return name == null ? null : new Shape.EnumConstant(JavaType.of(constant.getDeclaringClass()), name);
        }
        String text = textOf(value, size);
        return text == null || !admits(text, size)
                ? null
                : new Shape.Text(JavaType.of(access.visible(value.getClass())), text);
    }

    private boolean admits(String text, Size size) {
        return text.length() <= SHORT_TEXT
                || text.length() <= size.characters
                        && charactersSpent.addAndGet(size.ordinal(), text.length()) <= CHARACTERS_IN_ALL;
    }

    /** Null if it is no value of the JDK, or is too long to be worth printing. */
    private static String textOf(Object value, Size size) {
        if (value instanceof Date) {
            return Long.toString(((Date) value).getTime());
        }
        boolean isValue = value.getClass().getClassLoader() == null
                && VALUE_CLASS.matcher(value.getClass().getName()).matches();
        return isValue && leastLength(value) <= size.characters ? Inspection.during(value::toString) : null;
    }

    private static int leastLength(Object value) {
        if (value instanceof BigDecimal) {
            return leastLength(((BigDecimal) value).unscaledValue());
        } else if (value instanceof BigInteger) {
            return ((BigInteger) value).bitLength() / BITS_PER_DIGIT;
        }
        return value instanceof CharSequence ? ((CharSequence) value).length() : 0;
    }

    private static boolean isLambda(Class<?> type) {
        return type.isSynthetic() && type.getName().contains("$$Lambda");
    }

    private final class Walk {
        private final Size size;
        private int budget;

        Walk(Size size) {
            this.size = size;
            budget = size.parts;
        }

        Value value(Object value, Origin origin, int taint, int depth) {
            budget--;
            Shape shape = Untrusted.read(() -> shape(value, origin, taint, depth - 1), OPAQUE);
            boolean isScalar = shape instanceof Shape.Constant
                    || shape instanceof Shape.Text
                    || shape instanceof Shape.EnumConstant;
            // Only pieces are taken from an oracle's text, and none of them is its line ends.
            int counted = size == Size.BRIEF || size == Size.CHECKED ? taint : taint & ~Taint.LINE_END;
            Provenance provenance = isScalar ? taints.provenance(value, counted) : null;
            if (provenance == Provenance.FOREIGN && size == Size.FULL && value instanceof String) {
                provenance = taints.expose((String) value) ? null : provenance;
            }
            boolean steers = provenance == Provenance.TIME
                    || size == Size.ACTUAL
                    || size == Size.CHECKED
                    || origin != null && origin.hasAnswer;
            if (provenance != null && !steers) {
                shape = new Shape.Fields(JavaType.of(access.visible(value.getClass())), List.of());
            }
            List<Expr> known = new ArrayList<>();
            names.apply(value).forEach(name -> known.add(name.expression));
            return new Value(
                    shape, known.isEmpty() ? null : known, origins.idOf(origin, size != Size.BRIEF), provenance);
        }

        private Shape shape(Object value, Origin origin, int taint, int depth) {
            JavaType mocked = mockedType(value);
            if (mocked != null) {
                return new Shape.Mock(mocked);
            }
            Shape plain = Untrusted.read(() -> readPlain(value, size), null);
            if (plain != null) {
                return plain;
            } else if (isLambda(value.getClass())) {
                // What it captured is no state that a test could set or expect.
                return new Shape.Fields(JavaType.of(value.getClass().getInterfaces()[0]), List.of());
            }
            JavaType type = JavaType.of(access.visible(value.getClass()));
            if (value instanceof Throwable && size != Size.CHECKED || depth < 0) {
                return new Shape.Fields(type, List.of());
            } else if (value instanceof Map && Inspection.isPlainContainer(value)) {
                return entries((Map<?, ?>) value, origin, taint, depth);
            }
            List<Object> items = Inspection.items(value, size.parts + 1);
            if (items == null) {
                return new Shape.Fields(
                        type,
                        size == Size.CHECKED ? properties(value, taint, depth) : fields(value, origin, taint, depth));
            }
            List<Value> described = new ArrayList<>();
            for (Object item : items) {
                if (budget <= 0) {
                    return new Shape.Fields(type, List.of());
                }
                described.add(
                        value(item, tracer.ofItem(value, origin, described.size(), item), taintOf(item, taint), depth));
            }
            boolean isList = value instanceof List || size != Size.CHECKED;
            JavaType container = JavaType.of(value instanceof Set ? Set.class : isList ? List.class : Collection.class);
            return new Shape.Items(value instanceof Collection ? container : type, described);
        }

        private Shape entries(Map<?, ?> map, Origin origin, int taint, int depth) {
            List<Pair<Value, Value>> entries = new ArrayList<>();
            for (Map.Entry<?, ?> entry : map.entrySet()) {
                if (budget <= 0) {
                    return new Shape.Fields(JavaType.of(Map.class), List.of());
                }
                Object key = entry.getKey();
                Origin ofValue = tracer.ofItem(map, origin, Inspection.nameOfKey(key), entry.getValue());
                entries.add(new Pair<>(
                        value(key, tracer.ofItem(map, origin, "key", key), taintOf(key, taint), depth),
                        value(entry.getValue(), ofValue, taintOf(entry.getValue(), taint), depth)));
            }
            return new Shape.Entries(entries);
        }

        /** A part that the test can name is described where it stands by itself. */
        private List<Pair<String, Value>> properties(Object holder, int taint, int depth) {
            List<Pair<String, Value>> properties = new ArrayList<>();
            boolean isPart = depth < size.depth - 1;
            if (isPart && !names.apply(holder).isEmpty() || holder instanceof Map || holder instanceof Collection) {
                return properties;
            }
            for (Method getter : Getters.of(access.visible(holder.getClass()), Inspection.fields(holder), access)) {
                if (budget > 0) {
                    Untrusted.run(() -> {
                        Object part = Getters.read(getter, holder);
                        int partTaint = taints.ofField(holder, taint, Getters.property(getter), part);
                        properties.add(new Pair<>(getter.getName(), value(part, null, partTaint, depth)));
                    });
                }
            }
            return properties;
        }

        private List<Pair<String, Value>> fields(Object holder, Origin origin, int taint, int depth) {
            List<Pair<String, Value>> fields = new ArrayList<>();
            for (Field field : Inspection.fields(holder)) {
                if (budget > 0) {
                    Object part = Inspection.read(field, holder);
                    Origin ofPart = tracer.ofField(holder, origin, field.getName(), part);
                    int partTaint = taints.ofField(holder, taint, field.getName(), part);
                    fields.add(new Pair<>(field.getName(), value(part, ofPart, partTaint, depth)));
                }
            }
            return fields;
        }
    }
}
