package dev.stubcoder.harness.types;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/** Parameter names from {@code -parameters}, or from a class file's debug information, which far more builds keep. */
final class ParameterNames {
    /** For each class, the names by the method's name and descriptor. */
    private static final ClassValue<Map<String, List<String>>> KNOWN = new ClassValue<>() {
        @Override
        protected Map<String, List<String>> computeValue(Class<?> type) {
            return read(type);
        }
    };

    private ParameterNames() {}

    /** All of them, or none. */
    static List<String> of(Executable member) {
        Parameter[] parameters = member.getParameters();
        if (parameters.length == 0 || parameters[0].isNamePresent()) {
            return Stream.of(parameters).map(Parameter::getName).collect(Collectors.toList());
        }
        String key = member instanceof Method
                ? member.getName() + Type.getMethodDescriptor((Method) member)
                : Members.CONSTRUCTOR + Type.getConstructorDescriptor((Constructor<?>) member);
        List<String> names = KNOWN.get(member.getDeclaringClass()).getOrDefault(key, List.of());
        return names.size() == parameters.length ? names : List.of();
    }

    private static Map<String, List<String>> read(Class<?> type) {
        if (type.getClassLoader() == null) {
            return Map.of();
        }
        ClassNode node = new ClassNode();
        try (InputStream in = type.getClassLoader().getResourceAsStream(Type.getInternalName(type) + ".class")) {
            if (in != null) {
                new ClassReader(in).accept(node, ClassReader.SKIP_FRAMES);
            }
        } catch (IOException | IllegalArgumentException unreadable) {
            return Map.of();
        }
        Map<String, List<String>> names = new HashMap<>();
        node.methods.stream()
                .filter(method -> method.localVariables != null)
                .forEach(method -> names.put(method.name + method.desc, parametersOf(method)));
        return names;
    }

    private static List<String> parametersOf(MethodNode method) {
        List<String> names = new ArrayList<>();
        int slot = Modifier.isStatic(method.access) ? 0 : 1;
        for (Type parameter : Type.getArgumentTypes(method.desc)) {
            int wanted = slot;
            method.localVariables.stream()
                    .filter(local -> local.index == wanted)
                    .findFirst()
                    .ifPresent(local -> names.add(local.name));
            slot += parameter.getSize();
        }
        return names;
    }
}
