package dev.stubcoder.harness.interpret;

import dev.stubcoder.harness.classloading.ProjectLoader;
import dev.stubcoder.harness.mockito.Mocks;
import dev.stubcoder.harness.observe.Scope;
import dev.stubcoder.harness.observe.TestContext;
import dev.stubcoder.harness.protocol.Expr;
import dev.stubcoder.harness.protocol.JavaType;
import dev.stubcoder.harness.protocol.Member;
import dev.stubcoder.harness.protocol.Receiver;
import dev.stubcoder.harness.types.Generics;
import dev.stubcoder.harness.types.Members;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;

/**
 * The mocks in the fields of the project's real objects, which a test reaches through a getter or by reflection. No
 * getter is called to find them.
 */
final class HeldMocks {
    private static final ClassValue<List<Field>> FIELDS = new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> type) {
            List<Field> fields = new ArrayList<>();
            for (Class<?> at = type; at.getClassLoader() instanceof ProjectLoader; at = at.getSuperclass()) {
                for (Field field : at.getDeclaredFields()) {
                    if (!field.getType().isPrimitive()
                            && !Modifier.isStatic(field.getModifiers())
                            && field.trySetAccessible()) {
                        fields.add(field);
                    }
                }
            }
            return fields;
        }
    };

    private HeldMocks() {}

    /** Hands over each mock in a field of the variable's value that is not in the scope yet, with its name. */
    static void find(
            String variable,
            JavaType type,
            Object value,
            Object[] selves,
            TestContext context,
            Scope scope,
            BiConsumer<Object, Scope.Name> found) {
        if (value == null || !(value.getClass().getClassLoader() instanceof ProjectLoader) || Mocks.isMock(value)) {
            return;
        }
        try {
            for (Field field : FIELDS.get(value.getClass())) {
                Object held = field.get(value);
                if (held == null || scope.has(held) || !Mocks.isMock(held)) {
                    continue;
                }
                Method getter = getter(context.type(type), field, context);
                Scope.Name name = getter == null
                        ? ReflectedFields.name(variable, field, selves, context)
                        : callOf(getter, variable, type, context);
                if (name != null) {
                    found.accept(held, name);
                }
            }
        } catch (ReflectiveOperationException | LinkageError unreadable) {
            // A class with a field of a missing type holds nothing that the test could stub.
        }
    }

    private static Scope.Name callOf(Method getter, String variable, JavaType type, TestContext context)
            throws ClassNotFoundException {
        Member member = Members.describe(getter, context.type(type), new Generics(context.type(type), type));
        Expr call = new Expr.Call(new Receiver.Instance(new Expr.Named(variable)), member, List.of(), false);
        return new Scope.Name(call, member.returns);
    }

    private static Method getter(Class<?> type, Field field, TestContext context) {
        for (Class<?> at = type; at != null; at = at.getSuperclass()) {
            for (Method method : at.getDeclaredMethods()) {
                boolean isNamed = method.getName().equals(field.getName())
                        || method.getName().equalsIgnoreCase("get" + field.getName());
                if (isNamed && method.getParameterCount() == 0 && context.access.allows(method)) {
                    return method;
                }
            }
        }
        return null;
    }
}
