package dev.stubcoder.harness.types;

import dev.stubcoder.harness.protocol.JavaType;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What the type variables of a type, and of all above it, stand for. */
public final class Generics {
    private final Map<TypeVariable<?>, JavaType> bindings = new HashMap<>();
    private final Map<Class<?>, JavaType> supertypes = new LinkedHashMap<>();

    public Generics(Class<?> erased, JavaType type) {
        bind(erased, type);
    }

    private Generics(Generics other) {
        bindings.putAll(other.bindings);
    }

    public Map<Class<?>, JavaType> supertypes() {
        return supertypes;
    }

    /** These, and the method's own variables as the arguments of one call fix them, such as a {@code Class<T>}. */
    public Generics withCall(Method method, Object[] arguments) {
        Generics call = new Generics(this);
        Type[] parameters = method.getGenericParameterTypes();
        for (int i = 0; i < parameters.length && i < arguments.length; i++) {
            if (parameters[i] instanceof ParameterizedType && arguments[i] != null) {
                ParameterizedType parameter = (ParameterizedType) parameters[i];
                Class<?> actual = arguments[i].getClass();
                JavaType seen = arguments[i] instanceof Class
                        ? new JavaType("java.lang.Class", List.of(JavaType.of(boxed((Class<?>) arguments[i]))))
                        : new Generics(actual, JavaType.of(actual)).supertypes.get(parameter.getRawType());
                call.unify(parameter, seen);
            }
        }
        return call;
    }

    /** A variable that nothing fixes becomes its bound. */
    public JavaType resolve(Type type) {
        if (type instanceof Class) {
            return JavaType.of((Class<?>) type);
        } else if (type instanceof GenericArrayType) {
            return JavaType.arrayOf(resolve(((GenericArrayType) type).getGenericComponentType()));
        } else if (type instanceof WildcardType) {
            Type[] lower = ((WildcardType) type).getLowerBounds();
            return JavaType.wildcard(resolve(lower.length > 0 ? lower[0] : ((WildcardType) type).getUpperBounds()[0]));
        } else if (type instanceof ParameterizedType) {
            List<JavaType> arguments = new ArrayList<>();
            for (Type argument : ((ParameterizedType) type).getActualTypeArguments()) {
                arguments.add(resolve(argument));
            }
            return new JavaType(erasure(type).getName(), arguments);
        }
        // Such as S in `<S extends T> S save(S entity)`, where the type that has the method fixes T.
        Type bound = ((TypeVariable<?>) type).getBounds()[0];
        return bindings.getOrDefault(type, bound instanceof TypeVariable ? resolve(bound) : JavaType.of(erasure(type)));
    }

    /** Fixes the variables of {@code pattern} so that it reads as {@code actual}, which may be null. */
    public void unify(Type pattern, JavaType actual) {
        if (actual == null) {
            return;
        } else if (pattern instanceof TypeVariable) {
            if (!actual.toString().equals(JavaType.OBJECT.toString())) {
                bindings.putIfAbsent((TypeVariable<?>) pattern, actual.bound());
            }
        } else if (pattern instanceof WildcardType) {
            unify(((WildcardType) pattern).getUpperBounds()[0], actual);
        } else if (pattern instanceof ParameterizedType) {
            Type[] variables = ((ParameterizedType) pattern).getActualTypeArguments();
            for (int i = 0; i < variables.length && i < actual.arguments().size(); i++) {
                unify(variables[i], actual.arguments().get(i));
            }
        }
    }

    public Generics copy() {
        return new Generics(this);
    }

    private void bind(Class<?> erased, JavaType type) {
        if (supertypes.putIfAbsent(erased, type) != null) {
            return;
        }
        TypeVariable<?>[] variables = erased.getTypeParameters();
        for (int i = 0; i < variables.length && i < type.arguments().size(); i++) {
            bindings.put(variables[i], type.arguments().get(i));
        }
        // As in Java's capture conversion, a bare wildcard has the bound that its variable declares.
        for (int i = 0; i < variables.length && i < type.arguments().size(); i++) {
            if (type.arguments().get(i).equals(JavaType.wildcard(null))) {
                bindings.put(
                        variables[i], JavaType.wildcard(resolve(variables[i].getBounds()[0])));
            }
        }
        List<Type> parents = new ArrayList<>(List.of(erased.getGenericInterfaces()));
        if (erased.getGenericSuperclass() != null) {
            parents.add(0, erased.getGenericSuperclass());
        }
        boolean raw = variables.length > type.arguments().size();
        for (Type parent : parents) {
            bind(erasure(parent), raw ? JavaType.of(erasure(parent)) : resolve(parent));
        }
    }

    private static Class<?> erasure(Type type) {
        if (type instanceof ParameterizedType) {
            return (Class<?>) ((ParameterizedType) type).getRawType();
        } else if (type instanceof TypeVariable) {
            return erasure(((TypeVariable<?>) type).getBounds()[0]);
        }
        return type instanceof Class ? (Class<?>) type : Object.class;
    }

    public static Class<?> boxed(Class<?> type) {
        return java.lang.invoke.MethodType.methodType(type).wrap().returnType();
    }
}
