package dev.stubcoder.harness.trace;

import dev.stubcoder.harness.mockito.Mocks;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** Looks into objects through their fields and the JDK's containers, never through a method of a mock. */
public final class Inspection {
    private static final ThreadLocal<Boolean> ACTIVE = ThreadLocal.withInitial(() -> false);
    private static final ClassValue<List<Field>> FIELDS = new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> leaf) {
            List<Field> fields = new ArrayList<>();
            for (Class<?> type = leaf; !type.getModule().isNamed(); type = type.getSuperclass()) {
                for (Field field : type.getDeclaredFields()) {
                    boolean isState = (field.getModifiers() & (Modifier.STATIC | Modifier.TRANSIENT)) == 0;
                    if (isState && !field.isSynthetic() && field.trySetAccessible()) {
                        fields.add(field);
                    }
                }
            }
            return fields;
        }
    };

    private Inspection() {}

    /** A view of the JDK can forward to a mock. Whoever hears such a call asks this, and undoes it. */
    public static boolean isActive() {
        return ACTIVE.get();
    }

    public static <T> T during(Supplier<T> inspection) {
        boolean before = ACTIVE.get();
        ACTIVE.set(true);
        try {
            return inspection.get();
        } finally {
            ACTIVE.set(before);
        }
    }

    /** Whether its elements can be listed by code that is not the project's. */
    public static boolean isPlainContainer(Object value) {
        String name = value.getClass().getName();
        return (value instanceof Collection || value instanceof Map)
                && (name.startsWith("java.")
                        || name.startsWith("com.google.common.")
                        || name.startsWith("dev.stubcoder."))
                && !Mocks.isMock(value);
    }

    /** The first items of an array, a collection, an {@code Optional} or a completed future; null for all else. */
    public static List<Object> items(Object value, int limit) {
        List<Object> items = new ArrayList<>();
        if (value.getClass().isArray()) {
            for (int i = 0; i < Array.getLength(value) && i < limit; i++) {
                items.add(Array.get(value, i));
            }
        } else if (value instanceof Optional) {
            ((Optional<?>) value).ifPresent(items::add);
        } else if (value.getClass() == CompletableFuture.class && ((CompletableFuture<?>) value).isDone()) {
            items.add(((CompletableFuture<?>) value).join());
        } else if (value instanceof Collection && isPlainContainer(value)) {
            for (Object item : (Collection<?>) value) {
                if (items.size() == limit) {
                    break;
                }
                items.add(item);
            }
        } else {
            return null;
        }
        return items;
    }

    /** The fields that hold an object's state, but for those that the JDK declares. */
    public static List<Field> fields(Object value) {
        return FIELDS.get(value.getClass());
    }

    public static Object read(Field field, Object holder) {
        try {
            return field.get(holder);
        } catch (IllegalAccessException refused) {
            throw new IllegalStateException(refused);
        }
    }

    /** The step in a path that leads to a map's value. */
    public static String nameOfKey(Object key) {
        String text = Values.textOf(key);
        return text == null ? "value" : text;
    }
}
