package dev.stubcoder.harness.wire;

import dev.stubcoder.harness.protocol.Place;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Builds and reads JSON in the shape that the server's types have: a variant is its name, or one key and a body. */
public final class Json {
    private Json() {}

    /** An object of alternating keys and values. Null values are left out. */
    public static JsonObject object(Object... pairs) {
        JsonObject object = new JsonObject();
        for (int i = 0; i < pairs.length; i += 2) {
            if (pairs[i + 1] != null) {
                object.add((String) pairs[i], of(pairs[i + 1]));
            }
        }
        return object;
    }

    public static JsonObject place(Place place) {
        return place == null ? null : object("file", place.file, "line", place.line);
    }

    public static JsonArray tuple(Object... items) {
        JsonArray array = new JsonArray(items.length);
        for (Object item : items) {
            array.add(of(item));
        }
        return array;
    }

    /** Anything but null, JSON, a number, a boolean or an iterable is sent as its text. */
    public static JsonElement of(Object value) {
        if (value == null) {
            return JsonNull.INSTANCE;
        } else if (value instanceof JsonElement) {
            return (JsonElement) value;
        } else if (value instanceof Number) {
            return new JsonPrimitive((Number) value);
        } else if (value instanceof Boolean) {
            return new JsonPrimitive((Boolean) value);
        } else if (value instanceof Iterable) {
            JsonArray array = new JsonArray();
            ((Iterable<?>) value).forEach(item -> array.add(of(item)));
            return array;
        }
        return new JsonPrimitive(Surrogates.moved(value.toString()));
    }

    public static String variant(JsonElement tagged) {
        return tagged.isJsonPrimitive()
                ? tagged.getAsString()
                : tagged.getAsJsonObject().keySet().iterator().next();
    }

    public static JsonElement body(JsonElement tagged) {
        return tagged.isJsonPrimitive()
                ? JsonNull.INSTANCE
                : tagged.getAsJsonObject().get(variant(tagged));
    }

    public static <T> List<T> list(JsonObject object, String key, Function<JsonElement, T> read) {
        List<T> items = new ArrayList<>();
        object.getAsJsonArray(key).forEach(item -> items.add(read.apply(item)));
        return items;
    }

    public static List<String> strings(JsonObject object, String key) {
        return list(object, key, JsonElement::getAsString);
    }

    public static List<Path> paths(JsonObject object, String key) {
        return list(object, key, item -> Path.of(item.getAsString()));
    }

    public static String string(JsonObject object, String key) {
        JsonElement value = object.get(key);
        return value == null || value.isJsonNull() ? null : value.getAsString();
    }

    public static boolean flag(JsonObject object, String key) {
        return object.has(key) && object.get(key).getAsBoolean();
    }
}
