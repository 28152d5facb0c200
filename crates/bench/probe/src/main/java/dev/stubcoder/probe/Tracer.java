package dev.stubcoder.probe;

import java.io.File;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.security.ProtectionDomain;
import java.util.Arrays;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * An agent that makes every instruction of the production classes report to {@link Trace}. The property {@code
 * probe.classes} lists their folders, and {@code probe.trace} names the file to write at exit.
 */
public final class Tracer implements ClassFileTransformer {
    private final String[] folders = System.getProperty("probe.classes").split(File.pathSeparator);

    private Tracer() {}

    public static void premain(String arguments, Instrumentation instrumentation) {
        String file = System.getProperty("probe.trace");
        Runtime.getRuntime().addShutdownHook(new Thread(() -> Trace.write(file)));
        instrumentation.addTransformer(new Tracer());
    }

    @Override
    public byte[] transform(ClassLoader loader, String name, Class<?> old, ProtectionDomain domain, byte[] bytes) {
        // The protection domain would not do: mocks and proxies borrow that of the class they extend.
        if (loader == null || Arrays.stream(folders).noneMatch(folder -> new File(folder, name + ".class").isFile())) {
            return null;
        }
        ClassNode type = new ClassNode();
        new ClassReader(bytes).accept(type, 0);
        int id = Trace.register(name.replace('/', '.'));
        int index = 0;
        for (MethodNode method : type.methods) {
            for (AbstractInsnNode instruction : method.instructions.toArray()) {
                if (instruction.getOpcode() == Opcodes.NEW) {
                    // Stack frames name an uninitialised object by the label just before its NEW.
                    method.instructions.insert(instruction, report(id, index++));
                } else if (instruction.getOpcode() >= 0) {
                    method.instructions.insertBefore(instruction, report(id, index++));
                }
            }
        }
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
        type.accept(writer);
        return writer.toByteArray();
    }

    private static InsnList report(int id, int index) {
        InsnList call = new InsnList();
        call.add(new LdcInsnNode(id));
        call.add(new LdcInsnNode(index));
        call.add(new MethodInsnNode(Opcodes.INVOKESTATIC, Type.getInternalName(Trace.class), "hit", "(II)V"));
        return call;
    }
}
