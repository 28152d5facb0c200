package dev.stubcoder.harness.types;

import dev.stubcoder.harness.protocol.JavaType;
import dev.stubcoder.harness.protocol.Member;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Turns methods and constructors into their descriptions, and back. */
public final class Members {
    public static final String CONSTRUCTOR = "<init>";

    private Members() {}

    /** Describes it as a member of {@code holder}. */
    public static Member describe(Executable member, Class<?> holder, Generics generics) {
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
        Member described = new Member();
        described.owner = JavaType.of(member.getDeclaringClass());
        described.name = isMethod ? member.getName() : CONSTRUCTOR;
        described.erased = erased;
        described.parameters = parameters;
        described.parameterNames = ParameterNames.of(member);
        described.returns = isMethod ? generics.resolve(((Method) member).getGenericReturnType()) : JavaType.of(holder);
        described.checkedExceptions = checked;
        described.varargs = member.isVarArgs();
        described.isAbstract = Modifier.isAbstract(member.getModifiers());
        described.overloaded = isOverloaded(member, siblings);
        return described;
    }

    public static Executable resolve(Member member, ClassLoader loader) throws ReflectiveOperationException {
        Class<?> owner = member.owner.load(loader);
        Class<?>[] parameters = new Class<?>[member.erased.size()];
        for (int i = 0; i < parameters.length; i++) {
            parameters[i] = member.erased.get(i).load(loader);
        }
        String name = member.name;
        Executable found =
                name.equals(CONSTRUCTOR) ? owner.getDeclaredConstructor(parameters) : find(owner, name, parameters);
        found.trySetAccessible();
        return found;
    }

    public static Method find(Class<?> owner, String name, Class<?>[] parameters) throws NoSuchMethodException {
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
