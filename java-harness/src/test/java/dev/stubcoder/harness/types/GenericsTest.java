package dev.stubcoder.harness.types;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.stubcoder.harness.protocol.JavaType;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class GenericsTest {
    interface Repository<T> {
        Optional<T> find();

        <R> List<R> query(Class<R> type);
    }

    interface Tables<V> extends Repository<Map<String, V[]>> {}

    private final Generics generics =
            new Generics(Tables.class, JavaType.parse(Tables.class.getName() + "<java.lang.Long>"));

    @Test
    void anInheritedMethodReturnsWhatTheVariablesTypeSays() throws NoSuchMethodException {
        JavaType returned = generics.resolve(Tables.class.getMethod("find").getGenericReturnType());
        assertEquals("java.util.Optional<java.util.Map<java.lang.String,java.lang.Long[]>>", returned.toString());
    }

    @Test
    void aClassArgumentFixesAMethodsOwnVariable() throws NoSuchMethodException {
        Method query = Tables.class.getMethod("query", Class.class);
        JavaType returned = generics.withCall(query, new Object[] {int.class}).resolve(query.getGenericReturnType());
        assertEquals("java.util.List<java.lang.Integer>", returned.toString());
    }
}
