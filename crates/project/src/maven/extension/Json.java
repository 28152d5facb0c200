package dev.stubcoder.maven;

import static java.util.stream.Collectors.joining;

import java.util.Collection;
import java.util.Map;

/** Writes JSON, for which Maven's own libraries have nothing. */
final class Json {
    private Json() {}

    /** Whatever is not a map, a collection, a boolean, a number or null becomes a string. */
    static String of(Object value) {
        if (value == null || value instanceof Boolean || value instanceof Integer) {
            return String.valueOf(value);
        }
        if (value instanceof Collection<?>) {
            return ((Collection<?>) value).stream().map(Json::of).collect(joining(",", "[", "]"));
        }
        if (value instanceof Map<?, ?>) {
            Map<?, ?> map = (Map<?, ?>) value;
            return map.keySet().stream()
                    .map(key -> of(key) + ":" + of(map.get(key)))
                    .collect(joining(",", "{", "}"));
        }
        return value.toString().chars().mapToObj(Json::escape).collect(joining("", "\"", "\""));
    }

    private static String escape(int unit) {
        boolean isPlain = unit >= ' ' && unit <= '~' && unit != '"' && unit != '\\';
        return isPlain ? Character.toString(unit) : String.format("\\u%04x", unit);
    }
}
