package dev.stubcoder.harness.types;

import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.Map;

/** Reaches the members that only some versions of a library have. Where one is missing, the result is null. */
public final class Reflection {
    /** A class's fields by name, and its public methods by name and number of parameters. */
    private static final ClassValue<Map<String, AccessibleObject>> MEMBERS = new ClassValue<>() {
        @Override
        protected Map<String, AccessibleObject> computeValue(Class<?> type) {
            Map<String, AccessibleObject> members = new HashMap<>();
            for (Method method : type.getMethods()) {
                members.put(method.getName() + "/" + method.getParameterCount(), method);
            }
            for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
                for (Field field : owner.getDeclaredFields()) {
                    members.putIfAbsent(field.getName(), field);
                }
            }
            members.values().forEach(AccessibleObject::trySetAccessible);
            return members;
        }
    };

    private Reflection() {}

    public static Object call(Object target, String name, Object... arguments) {
        return target == null ? null : invoke(target.getClass(), target, name, arguments);
    }

    public static Object invoke(Class<?> type, Object target, String name, Object... arguments) {
        Object method = MEMBERS.get(type).get(name + "/" + arguments.length);
        try {
            return method == null ? null : ((Method) method).invoke(target, arguments);
        } catch (ReflectiveOperationException refused) {
            return null;
        }
    }

    public static Object field(Object target, String name) {
        return target == null ? null : field(target.getClass(), target, name);
    }

    public static Object staticField(String className, String name) {
        try {
            return field(Class.forName(className), null, name);
        } catch (ClassNotFoundException absent) {
            return null;
        }
    }

    public static Object field(Class<?> type, Object target, String name) {
        Object field = MEMBERS.get(type).get(name);
        try {
            return field == null ? null : ((Field) field).get(target);
        } catch (IllegalAccessException refused) {
            return null;
        }
    }
}
