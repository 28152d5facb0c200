package dev.stubcoder.harness.observe;

import dev.stubcoder.harness.mockito.Mocks;
import dev.stubcoder.harness.trace.Inspection;
import dev.stubcoder.harness.trace.Origin;
import dev.stubcoder.harness.trace.Tracer;
import java.util.Date;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import dev.stubcoder.harness.types.Access;
import dev.stubcoder.harness.types.JavaType;
import dev.stubcoder.harness.wire.Json;
import dev.stubcoder.harness.wire.Literals;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.regex.Pattern;

/** Describes objects without calling a mock or the project's code. */
final class Snapshots {
    /** How much of an object is described. */
    enum Detail {
        BRIEF(2, 24, 2_000),
        FULL(4, 400, 200_000);

        final int depth;
        final int parts;
        final int characters;

        Detail(int depth, int parts, int characters) {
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
    JsonObject of(Object value, Origin origin, Detail detail) {
        return Inspection.during(() -> new Walk(detail).value(value, origin, detail.depth));
    }

    /** The shape of a literal, an enum's constant or a value class of the JDK; null for all else. */
    JsonElement plainShape(Object value, Detail detail) {
        if (Literals.isLiteral(value)) {
            boolean isLong = value instanceof String && ((String) value).length() > detail.characters;
            return isLong ? null : Json.object("literal", Literals.encode(value));
        } else if (value instanceof Class && access.allows((Class<?>) value)) {
            return Json.object("literal", Json.object("class", JavaType.of((Class<?>) value)));
        } else if (value instanceof Enum && access.allows(((Enum<?>) value).getDeclaringClass())) {
            Enum<?> constant = (Enum<?>) value;
            return Json.object("constant", Json.tuple(JavaType.of(constant.getDeclaringClass()), constant.name()));
        }
        boolean isValue = value.getClass().getClassLoader() == null
                && VALUE_CLASS.matcher(value.getClass().getName()).matches();
        if (!isValue && !(value instanceof Date) || Mocks.isMock(value)) {
            return null;
        }
        String text = isValue ? value.toString() : Long.toString(((Date) value).getTime());
        return Json.object("text", Json.tuple(JavaType.of(access.visible(value.getClass())), text));
    }

    private final class Walk {
        private final Detail detail;
        private int budget;

        Walk(Detail detail) {
            this.detail = detail;
            budget = detail.parts;
        }

        JsonObject value(Object value, Origin origin, int depth) {
            budget--;
            JsonElement shape;
            try {
                shape = shape(value, origin, depth - 1);
            } catch (RuntimeException | LinkageError unreadable) {
                shape = Json.object("object", Json.tuple(JavaType.OBJECT, List.of()));
            }
            List<JsonElement> known = new ArrayList<>();
            names.apply(value).forEach(name -> known.add(name.expression));
            return Json.object("shape", shape, "names", known.isEmpty() ? null : known, "origin", origins.idOf(origin, detail == Detail.FULL));
        }

        private JsonElement shape(Object value, Origin origin, int depth) {
            if (Mocks.isMock(value)) {
                return Json.object("mock", JavaType.of(Mocks.settings(value).getTypeToMock()));
            }
            JsonElement plain = plainShape(value, detail);
            if (plain != null) {
                return plain;
            }
            JavaType type = JavaType.of(access.visible(value.getClass()));
            if (value instanceof Throwable || depth < 0) {
                return Json.object("object", Json.tuple(type, List.of()));
            } else if (value instanceof Map && Inspection.isPlainContainer(value)) {
                return entries((Map<?, ?>) value, origin, depth);
            }
            List<Object> items = Inspection.items(value, detail.parts + 1);
            if (items == null) {
                return Json.object("object", Json.tuple(type, fields(value, origin, depth)));
            }
            List<JsonObject> described = new ArrayList<>();
            for (Object item : items) {
                if (budget <= 0) {
                    return Json.object("object", Json.tuple(type, List.of()));
                }
                described.add(value(item, tracer.ofItem(value, origin, described.size(), item), depth));
            }
            String container = value instanceof java.util.Set ? "java.util.Set" : "java.util.List";
            return Json.object("items", Json.tuple(value instanceof Collection ? container : type, described));
        }

        private JsonElement entries(Map<?, ?> map, Origin origin, int depth) {
            List<JsonElement> entries = new ArrayList<>();
            for (Map.Entry<?, ?> entry : map.entrySet()) {
                if (budget <= 0) {
                    return Json.object("object", Json.tuple("java.util.Map", List.of()));
                }
                Object key = entry.getKey();
                Origin ofValue = tracer.ofItem(map, origin, Inspection.nameOfKey(key), entry.getValue());
                entries.add(Json.tuple(
                        value(key, tracer.ofItem(map, origin, "key", key), depth), value(entry.getValue(), ofValue, depth)));
            }
            return Json.object("entries", entries);
        }

        private List<JsonElement> fields(Object holder, Origin origin, int depth) {
            List<JsonElement> fields = new ArrayList<>();
            for (Field field : Inspection.fields(holder)) {
                if (budget > 0) {
                    Object part = Inspection.read(field, holder);
                    Origin ofPart = tracer.ofField(holder, origin, field.getName(), part);
                    fields.add(Json.tuple(field.getName(), value(part, ofPart, depth)));
                }
            }
            return fields;
        }
    }
}
