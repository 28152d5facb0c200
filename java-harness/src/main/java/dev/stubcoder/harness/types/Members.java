package dev.stubcoder.harness.types;

import com.google.gson.JsonObject;
import dev.stubcoder.harness.wire.Json;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Methods and constructors on the wire. */
public final class Members {
    public static final String CONSTRUCTOR = "<init>";

    private Members() {}

    /** Describes it as a member of {@code holder}. */
    public static JsonObject encode(Executable member, Class<?> holder, Generics generics) {
        List<JavaType> erased = new ArrayList<>();
        List<JavaType> parameters = new ArrayList<>();
        Type[] generic = member.getGenericParameterTypes();
        for (Class<?> parameter : member.getParameterTypes()) {
            boolean aligned = generic.length == member.getParameterCount();
            parameters.add(generics.resolve(aligned ? generic[erased.size()] : parameter));
            erased.add(JavaType.of(parameter));
        }
        List<JavaType> checked = new ArrayList<>();
        for (Class<?> thrown : member.getExceptionTypes()) {
            if (!RuntimeException.class.isAssignableFrom(thrown) && !Error.class.isAssignableFrom(thrown)) {
                checked.add(JavaType.of(thrown));
            }
        }
        boolean isMethod = member instanceof Method;
        Executable[] siblings = isMethod ? holder.getMethods() : holder.getDeclaredConstructors();
        return Json.object(
                "owner",
                JavaType.of(member.getDeclaringClass()),
                "name",
                isMethod ? member.getName() : CONSTRUCTOR,
                "erased",
                erased,
                "parameters",
                parameters,
                "returns",
                isMethod ? generics.resolve(((Method) member).getGenericReturnType()) : JavaType.of(holder),
                "throws",
                checked,
                "varargs",
                member.isVarArgs(),
                "isAbstract",
                Modifier.isAbstract(member.getModifiers()),
                "overloaded",
                isOverloaded(member, siblings));
    }

    public static Executable decode(JsonObject member, ClassLoader loader) throws ReflectiveOperationException {
        Class<?> owner = JavaType.parse(Json.string(member, "owner")).load(loader);
        List<String> erased = Json.strings(member, "erased");
        Class<?>[] parameters = new Class<?>[erased.size()];
        for (int i = 0; i < parameters.length; i++) {
            parameters[i] = JavaType.parse(erased.get(i)).load(loader);
        }
        String name = Json.string(member, "name");
        Executable found =
                name.equals(CONSTRUCTOR) ? owner.getDeclaredConstructor(parameters) : find(owner, name, parameters);
        found.trySetAccessible();
        return found;
    }

    private static Method find(Class<?> owner, String name, Class<?>[] parameters) throws NoSuchMethodException {
        try {
            return owner.getDeclaredMethod(name, parameters);
        } catch (NoSuchMethodException inherited) {
            return owner.getMethod(name, parameters);
        }
    }

    private static boolean isOverloaded(Executable member, Executable[] siblings) {
        for (Executable other : siblings) {
            if (other.getName().equals(member.getName())
                    && !other.isSynthetic()
                    && (other.getParameterCount() == member.getParameterCount()
                            || other.isVarArgs()
                            || member.isVarArgs())
                    && !Arrays.equals(other.getParameterTypes(), member.getParameterTypes())) {
                return true;
            }
        }
        return false;
    }
}
