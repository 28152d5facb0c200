package dev.stubcoder.harness.protocol;

import com.google.gson.Gson;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.TypeAdapter;
import com.google.gson.TypeAdapterFactory;
import com.google.gson.annotations.SerializedName;
import com.google.gson.reflect.TypeToken;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Gives enums, tuples and unions the form that the server's serde gives them: a variant is its name, or an object of
 * its name and its body. An unknown name is an error, where Gson would read null.
 */
final class Adapters implements TypeAdapterFactory {
    @Override
    @SuppressWarnings("unchecked") // Each adapter reads instances of the class that it was made for.
    public <T> TypeAdapter<T> create(Gson gson, TypeToken<T> token) {
        Class<?> type = token.getRawType();
        TypeAdapter<Object> adapter = null;
        if (type.isEnum()) {
            adapter = new EnumAdapter(type);
        } else if (unionOf(type) != null) {
            adapter = new UnionAdapter(gson, unionOf(type));
        } else if (type.isAnnotationPresent(Tuple.class)) {
            adapter = new TupleAdapter(gson, type);
        }
        return adapter == null ? null : (TypeAdapter<T>) adapter.nullSafe();
    }

    private static Class<?> unionOf(Class<?> type) {
        return type == null || type.isAnnotationPresent(Union.class) ? type : unionOf(type.getSuperclass());
    }

    private static <T> T known(Map<String, T> variants, String name, Class<?> type) {
        if (!variants.containsKey(name)) {
            throw new JsonParseException("unknown variant of " + type.getSimpleName() + ": " + name);
        }
        return variants.get(name);
    }

    private static Field field(Class<?> type, String name) {
        try {
            return type.getField(name);
        } catch (NoSuchFieldException misnamed) {
            throw new IllegalStateException(misnamed);
        }
    }

    private static final class EnumAdapter extends TypeAdapter<Object> {
        private final Class<?> type;
        private final List<String> names = new ArrayList<>();
        private final Map<String, Object> constants = new HashMap<>();

        EnumAdapter(Class<?> type) {
            this.type = type;
            for (Object constant : type.getEnumConstants()) {
                String name = ((Enum<?>) constant).name();
                SerializedName given = field(type, name).getAnnotation(SerializedName.class);
                names.add(given == null ? camelCase(name) : given.value());
                constants.put(names.get(names.size() - 1), constant);
            }
        }

        @Override
        public void write(JsonWriter out, Object constant) throws IOException {
            out.value(names.get(((Enum<?>) constant).ordinal()));
        }

        @Override
        public Object read(JsonReader in) throws IOException {
            return known(constants, in.nextString(), type);
        }

        private static String camelCase(String constant) {
            StringBuilder name = new StringBuilder();
            for (String word : constant.toLowerCase(Locale.ROOT).split("_")) {
                name.append(name.length() == 0 ? word.charAt(0) : Character.toUpperCase(word.charAt(0)));
                name.append(word, 1, word.length());
            }
            return name.toString();
        }
    }

    private static final class TupleAdapter extends TypeAdapter<Object> {
        private final Gson gson;
        private final Class<?> type;
        private final List<Field> fields = new ArrayList<>();

        TupleAdapter(Gson gson, Class<?> type) {
            this.gson = gson;
            this.type = type;
            for (String name : type.getAnnotation(Tuple.class).value()) {
                fields.add(field(type, name));
            }
        }

        @Override
        public void write(JsonWriter out, Object tuple) throws IOException {
            if (fields.size() > 1) {
                out.beginArray();
            }
            for (Field field : fields) {
                // This adapter goes by the class of the value.
                gson.getAdapter(Object.class).write(out, Data.read(field, tuple));
            }
            if (fields.size() > 1) {
                out.endArray();
            }
        }

        @Override
        public Object read(JsonReader in) throws IOException {
            Object[] values = new Object[fields.size()];
            if (values.length > 1) {
                in.beginArray();
            }
            for (int i = 0; i < values.length; i++) {
                values[i] = gson.getAdapter(TypeToken.get(fields.get(i).getGenericType()))
                        .read(in);
            }
            if (values.length > 1) {
                in.endArray();
            }
            try {
                return type.getConstructors()[0].newInstance(values);
            } catch (ReflectiveOperationException unfit) {
                throw new JsonParseException(unfit);
            }
        }
    }

    private final class UnionAdapter extends TypeAdapter<Object> {
        private final Gson gson;
        private final Class<?> union;
        private final Map<String, Class<?>> variants = new HashMap<>();
        private final Map<Class<?>, String> tags = new HashMap<>();
        private final Map<Class<?>, TypeAdapter<Object>> bodies = new ConcurrentHashMap<>();

        UnionAdapter(Gson gson, Class<?> union) {
            this.gson = gson;
            this.union = union;
            for (Class<?> variant : union.getDeclaredClasses()) {
                if (union.isAssignableFrom(variant) && !Modifier.isAbstract(variant.getModifiers())) {
                    Tag tag = variant.getAnnotation(Tag.class);
                    String name = variant.getSimpleName();
                    tags.put(
                            variant,
                            tag == null ? Character.toLowerCase(name.charAt(0)) + name.substring(1) : tag.value());
                    variants.put(tags.get(variant), variant);
                }
            }
        }

        @Override
        public void write(JsonWriter out, Object value) throws IOException {
            if (((Data) value).hasFields()) {
                out.beginObject().name(tags.get(value.getClass()));
                body(value.getClass()).write(out, value);
                out.endObject();
            } else {
                out.value(tags.get(value.getClass()));
            }
        }

        @Override
        public Object read(JsonReader in) throws IOException {
            if (in.peek() == JsonToken.STRING) {
                Class<?> variant = known(variants, in.nextString(), union);
                if (variant.getFields().length > 0) {
                    throw new JsonParseException("the variant " + tags.get(variant) + " lacks its body");
                }
                return body(variant).fromJsonTree(new JsonObject());
            }
            in.beginObject();
            Object value = body(known(variants, in.nextName(), union)).read(in);
            in.endObject();
            return value;
        }

        @SuppressWarnings("unchecked") // It is given instances of this variant only.
        private TypeAdapter<Object> body(Class<?> variant) {
            return bodies.computeIfAbsent(
                    variant,
                    absent -> variant.isAnnotationPresent(Tuple.class)
                            ? new TupleAdapter(gson, variant)
                            : (TypeAdapter<Object>) gson.getDelegateAdapter(Adapters.this, TypeToken.get(variant)));
        }
    }
}
