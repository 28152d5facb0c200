package dev.stubcoder.harness.observe;

import dev.stubcoder.harness.mockito.Mocks;
import dev.stubcoder.harness.protocol.Expr;
import dev.stubcoder.harness.protocol.JavaType;
import dev.stubcoder.harness.protocol.Literal;
import dev.stubcoder.harness.protocol.Literals;
import dev.stubcoder.harness.protocol.Pair;
import dev.stubcoder.harness.protocol.Shape;
import dev.stubcoder.harness.protocol.Value;
import dev.stubcoder.harness.trace.Inspection;
import dev.stubcoder.harness.trace.Origin;
import dev.stubcoder.harness.trace.Tracer;
import dev.stubcoder.harness.types.Access;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;

/** Describes objects without calling a mock or the project's code. */
final class Snapshots {
    /** How much of an object is described. */
    enum Size {
        BRIEF(2, 24, 2_000),
        FULL(4, 400, 200_000);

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

    private final Access access;
    private final Function<Object, List<Scope.Name>> names;
    private final Tracer tracer;
    private final OriginTable origins;

    Snapshots(Access access, Function<Object, List<Scope.Name>> names, Tracer tracer, OriginTable origins) {
        this.access = access;
        this.names = names;
        this.tracer = tracer;
        this.origins = origins;
    }

    /** The origin may be null. */
    Value of(Object value, Origin origin, Size size) {
        return Inspection.during(() -> new Walk(size).value(value, origin, size.depth));
    }

    /** The shape of a literal, an enum's constant or a value class of the JDK; null for all else. */
    Shape plainShape(Object value, Size size) {
        if (Literals.isLiteral(value)) {
            boolean isLong = value instanceof String && ((String) value).length() > size.characters;
            return isLong ? null : new Shape.Constant(Literals.of(value));
        } else if (value instanceof Class && access.allows((Class<?>) value)) {
            return new Shape.Constant(new Literal.ClassLiteral(JavaType.of((Class<?>) value)));
        } else if (value instanceof Enum && access.allows(((Enum<?>) value).getDeclaringClass())) {
            Enum<?> constant = (Enum<?>) value;
            return new Shape.EnumConstant(JavaType.of(constant.getDeclaringClass()), constant.name());
        }
        boolean isValue = value.getClass().getClassLoader() == null
                && VALUE_CLASS.matcher(value.getClass().getName()).matches();
        if (!isValue && !(value instanceof Date) || Mocks.isMock(value)) {
            return null;
        }
        String text = isValue ? value.toString() : Long.toString(((Date) value).getTime());
        return new Shape.Text(JavaType.of(access.visible(value.getClass())), text);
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

        Value value(Object value, Origin origin, int depth) {
            budget--;
            Shape shape;
            try {
                shape = shape(value, origin, depth - 1);
            } catch (RuntimeException | LinkageError unreadable) {
                shape = new Shape.Fields(JavaType.OBJECT, List.of());
            }
            List<Expr> known = new ArrayList<>();
            names.apply(value).forEach(name -> known.add(name.expression));
            return new Value(shape, known.isEmpty() ? null : known, origins.idOf(origin, size == Size.FULL));
        }

        private Shape shape(Object value, Origin origin, int depth) {
            if (Mocks.isMock(value)) {
                return new Shape.Mock(JavaType.of(Mocks.settings(value).getTypeToMock()));
            }
            Shape plain = plainShape(value, size);
            if (plain != null) {
                return plain;
            } else if (isLambda(value.getClass())) {
                // What it captured is no state that a test could set or expect.
                return new Shape.Fields(JavaType.of(value.getClass().getInterfaces()[0]), List.of());
            }
            JavaType type = JavaType.of(access.visible(value.getClass()));
            if (value instanceof Throwable || depth < 0) {
                return new Shape.Fields(type, List.of());
            } else if (value instanceof Map && Inspection.isPlainContainer(value)) {
                return entries((Map<?, ?>) value, origin, depth);
            }
            List<Object> items = Inspection.items(value, size.parts + 1);
            if (items == null) {
                return new Shape.Fields(type, fields(value, origin, depth));
            }
            List<Value> described = new ArrayList<>();
            for (Object item : items) {
                if (budget <= 0) {
                    return new Shape.Fields(type, List.of());
                }
                described.add(value(item, tracer.ofItem(value, origin, described.size(), item), depth));
            }
            JavaType container = JavaType.of(value instanceof Set ? Set.class : List.class);
            return new Shape.Items(value instanceof Collection ? container : type, described);
        }

        private Shape entries(Map<?, ?> map, Origin origin, int depth) {
            List<Pair<Value, Value>> entries = new ArrayList<>();
            for (Map.Entry<?, ?> entry : map.entrySet()) {
                if (budget <= 0) {
                    return new Shape.Fields(JavaType.of(Map.class), List.of());
                }
                Object key = entry.getKey();
                Origin ofValue = tracer.ofItem(map, origin, Inspection.nameOfKey(key), entry.getValue());
                entries.add(new Pair<>(
                        value(key, tracer.ofItem(map, origin, "key", key), depth),
                        value(entry.getValue(), ofValue, depth)));
            }
            return new Shape.Entries(entries);
        }

        private List<Pair<String, Value>> fields(Object holder, Origin origin, int depth) {
            List<Pair<String, Value>> fields = new ArrayList<>();
            for (Field field : Inspection.fields(holder)) {
                if (budget > 0) {
                    Object part = Inspection.read(field, holder);
                    Origin ofPart = tracer.ofField(holder, origin, field.getName(), part);
                    fields.add(new Pair<>(field.getName(), value(part, ofPart, depth)));
                }
            }
            return fields;
        }
    }
}
