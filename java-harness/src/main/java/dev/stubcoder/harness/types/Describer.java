package dev.stubcoder.harness.types;

import com.google.gson.JsonObject;
import dev.stubcoder.harness.wire.Json;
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
    public JsonObject describe(JavaType type, boolean members) {
        try {
            Class<?> erased = type.load(loader);
            Generics generics = new Generics(erased, type);
            JsonObject info = Json.object(
                    "kind", kind(erased), "supertypes", generics.supertypes().values());
            if (members && access.allows(erased)) {
                addMembers(info, erased, type, generics);
            }
            return info;
        } catch (ClassNotFoundException | LinkageError | TypeNotPresentException missing) {
            return new JsonObject();
        }
    }

    public static JsonObject constant(Field field) {
        JavaType owner = JavaType.of(field.getDeclaringClass());
        JsonObject access = Json.object("receiver", Json.object("static", owner), "name", field.getName());
        JavaType type = new Generics(Object.class, JavaType.OBJECT).resolve(field.getGenericType());
        return Json.object("ty", type, "expr", Json.object("field", access));
    }

    private void addMembers(JsonObject info, Class<?> erased, JavaType type, Generics generics) {
        ParameterNames names = new ParameterNames(erased);
        boolean isInner = erased.getDeclaringClass() != null && !Modifier.isStatic(erased.getModifiers());
        List<JsonObject> constructors = new ArrayList<>();
        if (kind(erased).equals("class") && !isInner) {
            Constructor<?>[] declared = erased.getDeclaredConstructors();
            Arrays.sort(declared, Comparator.comparing(Describer::signature));
            for (Constructor<?> constructor : declared) {
                if (access.allows(constructor) && !constructor.isAnnotationPresent(Deprecated.class)) {
                    constructors.add(encode(constructor, erased, generics, names));
                }
            }
        }
        List<JsonObject> methods = new ArrayList<>();
        List<JsonObject> statics = new ArrayList<>();
        for (Method method : methods(generics)) {
            if (!Modifier.isStatic(method.getModifiers())) {
                methods.add(encode(method, erased, generics, names));
            } else if (method.getDeclaringClass() == erased && !method.isAnnotationPresent(Deprecated.class)) {
                Generics inferred = generics.copy();
                inferred.unify(method.getGenericReturnType(), type);
                statics.add(encode(method, erased, inferred, names));
            }
        }
        List<JsonObject> constants = new ArrayList<>();
        List<String> fields = new ArrayList<>();
        for (Field field : erased.getDeclaredFields()) {
            if (!Modifier.isStatic(field.getModifiers())) {
                fields.add(field.getName());
            } else if (field.getType() == erased && access.allows(field)) {
                constants.add(constant(field));
            }
        }
        info.add("constructors", Json.of(constructors));
        info.add("methods", Json.of(methods));
        info.add("statics", Json.of(statics));
        info.add("fields", Json.of(fields));
        info.add("constants", Json.of(constants));
        info.add("subtypes", Json.of(Modifier.isAbstract(erased.getModifiers()) ? subtypes.apply(erased) : List.of()));
    }

    private static JsonObject encode(Executable member, Class<?> holder, Generics generics, ParameterNames names) {
        JsonObject encoded = Members.encode(member, holder, generics);
        encoded.add("parameterNames", Json.of(names.of(member)));
        return encoded;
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

    private String kind(Class<?> type) {
        if (!access.allows(type)) {
            return "hidden";
        } else if (type.isEnum()) {
            return "enum";
        }
        return type.isInterface() ? "interface" : Modifier.isAbstract(type.getModifiers()) ? "abstract" : "class";
    }
}
