package dev.stubcoder.harness.observe;

import dev.stubcoder.harness.classloading.ProjectLoader;
import dev.stubcoder.harness.instrument.ConstantReference;
import dev.stubcoder.harness.mockito.Mocks;
import dev.stubcoder.harness.protocol.Literals;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.regex.Pattern;

/** Tells the project's static fields that one run can change for the next from its constants. */
final class StaticState {
    /** The classes of constants that no run can change, or whose changes no test reads. */
    private static final Pattern STEADY = Pattern.compile(
            "java\\.(time|math|util\\.regex|nio\\.charset)\\..*|sun\\.nio\\.cs\\..*"
                    + "|java\\.util\\.(ImmutableCollections.*|UUID|Locale)|java\\.lang\\.(Object|Class)|java\\.util\\.Collections\\$Empty.*");

    private static final Pattern LOGGER = Pattern.compile(".*Log(ger)?");
    private static final int DEPTH = 3;

    private StaticState() {}

    static boolean canChange(ConstantReference reference, ClassLoader loader) {
        if (reference.field == null) {
            return false;
        }
        try {
            Class<?> owner = Class.forName(reference.owner, false, loader);
            if (!(owner.getClassLoader() instanceof ProjectLoader)) {
                return false;
            }
            Field field = owner.getDeclaredField(reference.field);
            return !field.isSynthetic() && !isSteady(field, null, DEPTH);
        } catch (ReflectiveOperationException | LinkageError inheritedOrBroken) {
            return true;
        }
    }

    private static boolean isSteady(Field field, Object holder, int depth) throws IllegalAccessException {
        return LOGGER.matcher(field.getType().getName()).matches()
                || Modifier.isFinal(field.getModifiers())
                        && field.trySetAccessible()
                        && isSteady(field.get(holder), depth);
    }

    private static boolean isSteady(Object value, int depth) throws IllegalAccessException {
        if (value == null
                || Literals.isLiteral(value)
                || value instanceof Enum
                || STEADY.matcher(value.getClass().getName()).matches()) {
            return true;
        } else if (value.getClass().isArray()) {
            return Array.getLength(value) == 0;
        } else if (depth == 0 || Mocks.isMock(value)) {
            return false;
        }
        for (Class<?> type = value.getClass(); type != null; type = type.getSuperclass()) {
            for (Field field : type.getDeclaredFields()) {
                if (!Modifier.isStatic(field.getModifiers()) && !isSteady(field, value, depth - 1)) {
                    return false;
                }
            }
        }
        return true;
    }
}
