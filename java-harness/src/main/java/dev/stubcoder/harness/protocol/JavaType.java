package dev.stubcoder.harness.protocol;

import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** A type in the wire's notation: binary names, and {@code ?Bound} for a wildcard. */
public final class JavaType {
    public static final JavaType OBJECT = named("java.lang.Object");

    private static final String ARRAY = "[]";
    private static final String WILDCARD = "?";
    private static final Map<String, Class<?>> PRIMITIVES = Map.of(
            "boolean", boolean.class,
            "byte", byte.class,
            "short", short.class,
            "char", char.class,
            "int", int.class,
            "long", long.class,
            "float", float.class,
            "double", double.class,
            "void", void.class);

    private final String name;
    private final List<JavaType> arguments;

    public JavaType(String name, List<JavaType> arguments) {
        this.name = name;
        this.arguments = arguments;
    }

    public static JavaType named(String name) {
        return new JavaType(name, List.of());
    }

    public static JavaType of(Class<?> type) {
        return type.isArray() ? arrayOf(of(type.getComponentType())) : named(type.getName());
    }

    public static JavaType arrayOf(JavaType element) {
        return new JavaType(ARRAY, List.of(element));
    }

    /** The bound may be null. */
    public static JavaType wildcard(JavaType bound) {
        return new JavaType(
                WILDCARD, bound == null || bound.name.equals(OBJECT.name) ? List.of() : List.of(bound.bound()));
    }

    public static JavaType parse(String text) {
        if (text.startsWith(WILDCARD)) {
            return wildcard(text.length() == 1 ? null : parse(text.substring(1)));
        } else if (text.endsWith(ARRAY)) {
            return arrayOf(parse(text.substring(0, text.length() - ARRAY.length())));
        }
        int open = text.indexOf('<');
        if (open < 0) {
            return named(text);
        }
        List<JavaType> arguments = new ArrayList<>();
        for (int at = open + 1, start = at, depth = 0; at < text.length(); at++) {
            char c = text.charAt(at);
            if (depth == 0 && (c == ',' || c == '>')) {
                arguments.add(parse(text.substring(start, at)));
                start = at + 1;
            }
            depth += c == '<' ? 1 : c == '>' ? -1 : 0;
        }
        return new JavaType(text.substring(0, open), arguments);
    }

    public List<JavaType> arguments() {
        return arguments;
    }

    public boolean is(Class<?> type) {
        return name.equals(type.getName());
    }

    /** The type itself, or what bounds a wildcard. */
    public JavaType bound() {
        return !name.equals(WILDCARD) ? this : arguments.isEmpty() ? OBJECT : arguments.get(0);
    }

    /** Its erasure, not initialised. */
    public Class<?> load(ClassLoader loader) throws ClassNotFoundException {
        if (name.equals(ARRAY)) {
            return Array.newInstance(arguments.get(0).load(loader), 0).getClass();
        } else if (name.equals(WILDCARD)) {
            return bound().load(loader);
        }
        return PRIMITIVES.containsKey(name) ? PRIMITIVES.get(name) : Class.forName(name, false, loader);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof JavaType
                && name.equals(((JavaType) other).name)
                && arguments.equals(((JavaType) other).arguments);
    }

    @Override
    public int hashCode() {
        return 31 * name.hashCode() + arguments.hashCode();
    }

    @Override
    public String toString() {
        if (arguments.isEmpty()) {
            return name;
        } else if (name.equals(ARRAY)) {
            return arguments.get(0).bound() + ARRAY;
        } else if (name.equals(WILDCARD)) {
            return WILDCARD + arguments.get(0);
        }
        return arguments.stream().map(JavaType::toString).collect(Collectors.joining(",", name + "<", ">"));
    }
}
