package dev.stubcoder.harness.protocol;

import java.lang.reflect.Field;
import java.util.Arrays;

/** Plain data, compared and printed by its public fields, as a record would be if Java 11 had them. */
public abstract class Data {
    private static final ClassValue<Field[]> FIELDS = new ClassValue<>() {
        @Override
        protected Field[] computeValue(Class<?> type) {
            return type.getFields();
        }
    };

    Data() {}

    @Override
    public final boolean equals(Object other) {
        return other == this
                || other != null && other.getClass() == getClass() && Arrays.equals(values(), ((Data) other).values());
    }

    @Override
    public final int hashCode() {
        return Arrays.hashCode(values());
    }

    @Override
    public final String toString() {
        return getClass().getSimpleName() + Arrays.toString(values());
    }

    final boolean hasFields() {
        return FIELDS.get(getClass()).length > 0;
    }

    static Object read(Field field, Object holder) {
        try {
            return field.get(holder);
        } catch (IllegalAccessException notPublic) {
            throw new IllegalStateException(notPublic);
        }
    }

    private Object[] values() {
        Field[] fields = FIELDS.get(getClass());
        Object[] values = new Object[fields.length];
        for (int i = 0; i < fields.length; i++) {
            values[i] = read(fields[i], this);
        }
        return values;
    }
}
