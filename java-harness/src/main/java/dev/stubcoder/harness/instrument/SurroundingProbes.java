package dev.stubcoder.harness.instrument;

import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** Makes the code ask the harness for the time and the number of cores, which are native in the JDK. */
final class SurroundingProbes {
    private static final String SURROUNDINGS = "dev/stubcoder/harness/jdk/Surroundings";
    private static final Handle CLOCK =
            new Handle(Opcodes.H_INVOKESTATIC, "java/lang/System", "currentTimeMillis", "()J", false);

    private SurroundingProbes() {}

    /** Last, so that the other probes know the calls as they were written. */
    static void add(MethodEditor editor) {
        for (AbstractInsnNode instruction : editor.method.instructions.toArray()) {
            if (instruction instanceof MethodInsnNode) {
                MethodInsnNode call = (MethodInsnNode) instruction;
                if (call.owner.equals(CLOCK.getOwner()) && call.name.equals(CLOCK.getName())) {
                    call.owner = SURROUNDINGS;
                } else if (call.owner.equals("java/lang/Runtime") && call.name.equals("availableProcessors")) {
                    editor.method.instructions.insert(
                            call, new MethodInsnNode(Opcodes.INVOKESTATIC, SURROUNDINGS, "cores", "(I)I", false));
                }
            } else if (instruction instanceof InvokeDynamicInsnNode) {
                Object[] arguments = ((InvokeDynamicInsnNode) instruction).bsmArgs;
                if (arguments.length > 1 && CLOCK.equals(arguments[1])) {
                    arguments[1] = new Handle(CLOCK.getTag(), SURROUNDINGS, CLOCK.getName(), CLOCK.getDesc(), false);
                }
            }
        }
    }
}
