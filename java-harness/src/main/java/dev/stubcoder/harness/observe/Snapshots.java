package dev.stubcoder.harness.observe;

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
    private static final ThreadLocal<Boolean> TAKING = ThreadLocal.withInitial(() -> false);

    private final Access access;
    private final Function<Object, List<Scope.Name>> names;

    Snapshots(Access access, Function<Object, List<Scope.Name>> names) {
        this.access = access;
        this.names = names;
    }

    /** A JDK view can forward to a mock; the listener undoes such a call. */
    static boolean isTaking() {
        return TAKING.get();
    }

    JsonObject of(Object value, Detail detail) {
        TAKING.set(true);
        try {
            return new Walk(detail).value(value, detail.depth);
        } finally {
            TAKING.set(false);
        }
    }

    /** Whether its elements can be listed by code that is not the project's. */
    static boolean isPlainContainer(Object value) {
        String name = value.getClass().getName();
        return (value instanceof Collection || value instanceof Map)
                && (name.startsWith("java.")
                        || name.startsWith("com.google.common.")
                        || name.startsWith("dev.stubcoder."))
                && !Mocks.isMock(value);
    }

    private final class Walk {
        private final Detail detail;
        private int budget;

        Walk(Detail detail) {
            this.detail = detail;
            budget = detail.parts;
        }

        JsonObject value(Object value, int depth) {
            budget--;
            JsonElement shape;
            try {
                shape = shape(value, depth - 1);
            } catch (RuntimeException | LinkageError unreadable) {
                shape = Json.object("object", Json.tuple(JavaType.OBJECT, List.of()));
            }
            List<JsonElement> known = new ArrayList<>();
            names.apply(value).forEach(name -> known.add(name.expression));
            return Json.object("shape", shape, "names", known.isEmpty() ? null : known);
        }

        private JsonElement shape(Object value, int depth) {
            if (Literals.isLiteral(value)
                    && !(value instanceof String && ((String) value).length() > detail.characters)) {
                return Json.object("literal", Literals.encode(value));
            } else if (value instanceof Class && access.allows((Class<?>) value)) {
                return Json.object("literal", Json.object("class", JavaType.of((Class<?>) value)));
            } else if (Mocks.isMock(value)) {
                return Json.object("mock", JavaType.of(Mocks.settings(value).getTypeToMock()));
            } else if (value instanceof Enum && access.allows(((Enum<?>) value).getDeclaringClass())) {
                return Json.object(
                        "constant",
                        Json.tuple(JavaType.of(((Enum<?>) value).getDeclaringClass()), ((Enum<?>) value).name()));
            }
            JavaType type = JavaType.of(access.visible(value.getClass()));
            if (value instanceof java.util.Date) {
                return Json.object("text", Json.tuple(type, Long.toString(((java.util.Date) value).getTime())));
            } else if (value instanceof Throwable) {
                return Json.object("object", Json.tuple(type, List.of()));
            } else if (value.getClass().getClassLoader() == null
                    && VALUE_CLASS.matcher(value.getClass().getName()).matches()) {
                return Json.object("text", Json.tuple(type, value.toString()));
            } else if (depth < 0) {
                return Json.object("object", Json.tuple(type, List.of()));
            } else if (value instanceof Map && isPlainContainer(value)) {
                return entries((Map<?, ?>) value, depth);
            }
            Iterable<?> items = items(value);
            if (items == null) {
                return Json.object("object", Json.tuple(type, fields(value, depth)));
            }
            List<JsonObject> described = new ArrayList<>();
            for (Object item : items) {
                if (budget <= 0) {
                    return Json.object("object", Json.tuple(type, List.of()));
                }
                described.add(value(item, depth));
            }
            String container = value instanceof java.util.Set ? "java.util.Set" : "java.util.List";
            return Json.object("items", Json.tuple(value instanceof Collection ? container : type, described));
        }

        private JsonElement entries(Map<?, ?> map, int depth) {
            List<JsonElement> entries = new ArrayList<>();
            for (Map.Entry<?, ?> entry : map.entrySet()) {
                if (budget <= 0) {
                    return Json.object("object", Json.tuple("java.util.Map", List.of()));
                }
                entries.add(Json.tuple(value(entry.getKey(), depth), value(entry.getValue(), depth)));
            }
            return Json.object("entries", entries);
        }

        private Iterable<?> items(Object value) {
            List<Object> items = new ArrayList<>();
            if (value.getClass().isArray()) {
                for (int i = 0; i < Array.getLength(value) && i <= detail.parts; i++) {
                    items.add(Array.get(value, i));
                }
            } else if (value instanceof Optional) {
                ((Optional<?>) value).ifPresent(items::add);
            } else if (value.getClass() == CompletableFuture.class && ((CompletableFuture<?>) value).isDone()) {
                items.add(((CompletableFuture<?>) value).join());
            } else {
                return isPlainContainer(value) ? (Collection<?>) value : null;
            }
            return items;
        }

        private List<JsonElement> fields(Object value, int depth) {
            List<JsonElement> fields = new ArrayList<>();
            for (Class<?> type = value.getClass(); !type.getModule().isNamed(); type = type.getSuperclass()) {
                for (Field field : type.getDeclaredFields()) {
                    boolean isState = (field.getModifiers() & (Modifier.STATIC | Modifier.TRANSIENT)) == 0;
                    if (budget > 0 && isState && !field.isSynthetic() && field.trySetAccessible()) {
                        try {
                            fields.add(Json.tuple(field.getName(), value(field.get(value), depth)));
                        } catch (IllegalAccessException refused) {
                            throw new IllegalStateException(refused);
                        }
                    }
                }
            }
            return fields;
        }
    }
}
