package dev.stubcoder.harness.types;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** The methods by which a test would read an object's state. */
public final class Getters {
    private Getters() {}

    /** In the order of the {@code fields} that they are named after, and the others last. */
    public static List<Method> of(Class<?> type, List<Field> fields, Access access) {
        List<String> names = fields.stream().map(Field::getName).collect(Collectors.toList());
        return Arrays.stream(type.getMethods())
                .filter(it -> it.getParameterCount() == 0 && it.getReturnType() != void.class)
                .filter(it -> !Modifier.isStatic(it.getModifiers()) && access.allows(it))
                .filter(it ->
                        !it.getDeclaringClass().getModule().isNamed() && !it.isAnnotationPresent(Deprecated.class))
                .filter(it -> !property(it).equals(it.getName()) || names.contains(it.getName()))
                .filter(Method::trySetAccessible)
                .sorted(Comparator.comparing((Method it) -> Integer.toUnsignedLong(names.indexOf(property(it))))
                        .thenComparing(Method::getName))
                .collect(Collectors.toList());
    }

    public static String property(Method getter) {
        String stem = getter.getName().replaceFirst("^(get|is)(?=\\p{Lu})", "");
        return stem.substring(0, 1).toLowerCase(Locale.ROOT) + stem.substring(1);
    }

    /** Throws if the getter does. */
    public static Object read(Method getter, Object holder) {
        try {
            return getter.invoke(holder);
        } catch (ReflectiveOperationException failed) {
            throw new IllegalStateException(failed);
        }
    }
}
