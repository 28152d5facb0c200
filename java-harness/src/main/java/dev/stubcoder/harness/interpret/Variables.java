package dev.stubcoder.harness.interpret;

import dev.stubcoder.harness.protocol.JavaType;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;

/** The variables that the server knows a test to have, and their values at a site. */
public final class Variables {
    private final Map<String, JavaType> types;
    private final Map<Class<?>, Map<String, Field>> fields = new HashMap<>();

    /** From names to declared types. */
    public Variables(Map<String, JavaType> types) {
        this.types = types;
    }

    JavaType type(String name) {
        return types.getOrDefault(name, JavaType.OBJECT);
    }

    /** The locals, then the fields that they do not hide. */
    synchronized Map<String, Object> values(Object[] selves, String names, Object[] locals)
            throws IllegalAccessException {
        Map<String, Object> values = new LinkedHashMap<>();
        String[] split = names.split(",");
        for (int i = 0; i < locals.length; i++) {
            values.put(split[i], locals[i]);
        }
        for (Object self : selves) {
            boolean isStatic = self instanceof Class;
            for (Field field : fields.computeIfAbsent(isStatic ? (Class<?>) self : self.getClass(), this::fieldsOf)
                    .values()) {
                if (!values.containsKey(field.getName()) && (!isStatic || Modifier.isStatic(field.getModifiers()))) {
                    values.put(field.getName(), field.get(self));
                }
            }
        }
        return values;
    }

    private Map<String, Field> fieldsOf(Class<?> type) {
        Map<String, Field> found = new LinkedHashMap<>();
        for (Field field : type.getDeclaredFields()) {
            if (types.containsKey(field.getName()) && field.trySetAccessible()) {
                found.put(field.getName(), field);
            }
        }
        if (type.getSuperclass() != null) {
            fieldsOf(type.getSuperclass()).forEach(found::putIfAbsent);
        }
        for (Class<?> contract : type.getInterfaces()) {
            fieldsOf(contract).forEach(found::putIfAbsent);
        }
        return found;
    }
}
