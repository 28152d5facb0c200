package dev.stubcoder.harness.types;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/** Parameter names from a class file's debug information, which far more builds keep than {@code -parameters}. */
final class ParameterNames {
    private final ClassNode node = new ClassNode();

    ParameterNames(Class<?> type) {
        if (type.getClassLoader() == null) {
            return;
        }
        try (InputStream in = type.getClassLoader().getResourceAsStream(Type.getInternalName(type) + ".class")) {
            if (in != null) {
                new ClassReader(in).accept(node, ClassReader.SKIP_FRAMES);
            }
        } catch (IOException | IllegalArgumentException unreadable) {
            node.methods.clear();
        }
    }

    /** All of them, or none. */
    List<String> of(Executable member) {
        String key = member instanceof Method
                ? member.getName() + Type.getMethodDescriptor((Method) member)
                : Members.CONSTRUCTOR + Type.getConstructorDescriptor((Constructor<?>) member);
        List<String> names = new ArrayList<>();
        for (MethodNode method : node.methods) {
            if (key.equals(method.name + method.desc) && method.localVariables != null) {
                int slot = Modifier.isStatic(method.access) ? 0 : 1;
                for (Type parameter : Type.getArgumentTypes(method.desc)) {
                    int wanted = slot;
                    method.localVariables.stream()
                            .filter(local -> local.index == wanted)
                            .findFirst()
                            .ifPresent(local -> names.add(local.name));
                    slot += parameter.getSize();
                }
            }
        }
        return names.size() == member.getParameterCount() ? names : List.of();
    }
}
