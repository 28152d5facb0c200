package dev.stubcoder.harness.observe;

import dev.stubcoder.harness.protocol.Expr;
import dev.stubcoder.harness.protocol.Member;
import dev.stubcoder.harness.protocol.Receiver;
import dev.stubcoder.harness.protocol.Typed;
import dev.stubcoder.harness.types.Describer;
import dev.stubcoder.harness.types.Generics;
import dev.stubcoder.harness.types.Members;
import dev.stubcoder.harness.types.Reflection;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;

/** Names the object that a {@code MockedSingleton} has made a mock of, which no variable need hold. */
public final class Singletons {
    private Singletons() {}

    /**
     * By a public constant of its own class, or else through the variable that holds the scope. It calls no method of
     * the instance, since even an enum's {@code name()} is mocked.
     */
    public static Scope.Name name(Object instance, Object scoped, Scope.Name variable) {
        for (Field field : instance.getClass().getFields()) {
            if (Modifier.isStatic(field.getModifiers())
                    && field.getType().isInstance(instance)
                    && Reflection.field(field.getDeclaringClass(), null, field.getName()) == instance) {
                Typed constant = Describer.constant(field);
                return new Scope.Name(constant.expr, constant.ty);
            }
        }
        Class<?> holder = scoped.getClass().getInterfaces()[0];
        Member getter = Arrays.stream(holder.getMethods())
                .filter(method -> method.getName().equals("getInstance"))
                .map(method -> Members.describe(method, holder, new Generics(holder, variable.type)))
                .findFirst()
                .orElseThrow();
        Expr call = new Expr.Call(new Receiver.Instance(variable.expression), getter, List.of(), false);
        return new Scope.Name(call, getter.returns);
    }
}
