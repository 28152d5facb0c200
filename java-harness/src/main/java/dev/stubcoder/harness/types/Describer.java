package dev.stubcoder.harness.types;

import dev.stubcoder.harness.protocol.Expr;
import dev.stubcoder.harness.protocol.JavaType;
import dev.stubcoder.harness.protocol.Member;
import dev.stubcoder.harness.protocol.Pair;
import dev.stubcoder.harness.protocol.Receiver;
import dev.stubcoder.harness.protocol.TypeInfo;
import dev.stubcoder.harness.protocol.Typed;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/** Says what a test can do with a type. It initialises no class, and lists members in a fixed order. */
public final class Describer {
    private final ClassLoader loader;
    private final Access access;
    private final Function<Class<?>, List<String>> subtypes;

    public Describer(ClassLoader loader, Access access, Function<Class<?>, List<String>> subtypes) {
        this.loader = loader;
        this.access = access;
        this.subtypes = subtypes;
    }

    /** Without {@code members}, only the kind and the supertypes, which cost little. */
    public TypeInfo describe(JavaType type, boolean members) {
        try {
            Class<?> erased = type.load(loader);
            Generics generics = new Generics(erased, type);
            TypeInfo info = new TypeInfo();
            info.kind = kind(erased);
            info.supertypes = new ArrayList<>(generics.supertypes().values());
            if (members && access.allows(erased)) {
                addMembers(info, erased, type, generics);
            }
            return info;
        } catch (ClassNotFoundException | LinkageError | TypeNotPresentException missing) {
            return new TypeInfo();
        }
    }

    public static Typed constant(Field field) {
        Receiver owner = new Receiver.Static(JavaType.of(field.getDeclaringClass()));
        JavaType type = new Generics(Object.class, JavaType.OBJECT).resolve(field.getGenericType());
        return new Typed(type, new Expr.Field(owner, field.getName()), null);
    }

    private void addMembers(TypeInfo info, Class<?> erased, JavaType type, Generics generics) {
        boolean isInner = erased.getDeclaringClass() != null && !Modifier.isStatic(erased.getModifiers());
        List<Member> constructors = new ArrayList<>();
        if (info.kind == TypeInfo.Kind.CLASS && !isInner) {
            Constructor<?>[] declared = erased.getDeclaredConstructors();
            Arrays.sort(declared, Comparator.comparing(Describer::signature));
            for (Constructor<?> constructor : declared) {
                if (access.allows(constructor) && !constructor.isAnnotationPresent(Deprecated.class)) {
                    constructors.add(Members.describe(constructor, erased, generics));
                }
            }
        }
        List<Member> methods = new ArrayList<>();
        List<Member> statics = new ArrayList<>();
        for (Method method : methods(generics)) {
            if (!Modifier.isStatic(method.getModifiers())) {
                methods.add(Members.describe(method, erased, generics));
            } else if (method.getDeclaringClass() == erased && !method.isAnnotationPresent(Deprecated.class)) {
                Generics inferred = generics.copy();
                inferred.unify(method.getGenericReturnType(), type);
                statics.add(Members.describe(method, erased, inferred));
            }
        }
        List<Typed> constants = new ArrayList<>();
        List<String> fields = new ArrayList<>();
        for (Field field : erased.getDeclaredFields()) {
            if (!Modifier.isStatic(field.getModifiers())) {
                fields.add(field.getName());
            } else if (field.getType() == erased && access.allows(field)) {
                constants.add(constant(field));
            }
        }
        info.constructors = constructors;
        info.methods = methods;
        info.statics = statics;
        info.isGeneric = erased.getTypeParameters().length > 0;
        info.hasEquals = hasEquals(erased);
        info.fields = fields;
        info.state = state(erased, generics);
        info.constants = constants;
        info.subtypes = Modifier.isAbstract(erased.getModifiers()) ? subtypes.apply(erased) : List.of();
    }

    private static List<Pair<String, JavaType>> state(Class<?> erased, Generics generics) {
        List<Pair<String, JavaType>> state = new ArrayList<>();
        for (Class<?> type = erased; type != null && type.getClassLoader() != null; type = type.getSuperclass()) {
            for (Field field : type.getDeclaredFields()) {
                if ((field.getModifiers() & (Modifier.STATIC | Modifier.TRANSIENT)) == 0 && !field.isSynthetic()) {
                    state.add(new Pair<>(field.getName(), generics.resolve(field.getGenericType())));
                }
            }
        }
        return state;
    }

    private static boolean hasEquals(Class<?> type) {
        try {
            return type.getMethod("equals", Object.class).getDeclaringClass() != Object.class;
        } catch (NoSuchMethodException anInterface) {
            return false;
        }
    }

    private Iterable<Method> methods(Generics generics) {
        Map<String, Method> methods = new TreeMap<>();
        for (Class<?> owner : generics.supertypes().keySet()) {
            for (Method method : owner == Object.class ? new Method[0] : owner.getDeclaredMethods()) {
                if (access.allows(method) && !isOfObject(method)) {
                    methods.putIfAbsent(signature(method), method);
                }
            }
        }
        return methods.values();
    }

    public static boolean isOfObject(Method method) {
        String name = method.getName();
        return method.getParameterCount() == 0
                ? name.equals("toString") || name.equals("hashCode") || name.equals("finalize")
                : name.equals("equals") && method.getParameterCount() == 1;
    }

    private static String signature(Executable member) {
        return member.getName() + " " + member.getParameterCount() + Arrays.toString(member.getParameterTypes());
    }

    private TypeInfo.Kind kind(Class<?> type) {
        if (!access.allows(type)) {
            return TypeInfo.Kind.HIDDEN;
        } else if (type.isEnum()) {
            return TypeInfo.Kind.ENUM;
        }
        return type.isInterface()
                ? TypeInfo.Kind.INTERFACE
                : Modifier.isAbstract(type.getModifiers()) ? TypeInfo.Kind.ABSTRACT : TypeInfo.Kind.CLASS;
    }
}
