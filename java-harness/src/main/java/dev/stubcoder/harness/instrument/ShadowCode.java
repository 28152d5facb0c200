package dev.stubcoder.harness.instrument;

import dev.stubcoder.harness.trace.Step;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.FrameNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.IntInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Writes the calls by which a method hands its values to the tracer. They leave the stack as it was, and never branch.
 */
final class ShadowCode {
    private static final String SHADOW = "dev/stubcoder/harness/hook/Shadow";
    private static final String FRAME = "dev/stubcoder/harness/hook/ShadowFrame";
    private static final String SORTS = "IJFDL";
    private static final Type[] TYPES = {
        Type.INT_TYPE, Type.LONG_TYPE, Type.FLOAT_TYPE, Type.DOUBLE_TYPE, Type.getType(Object.class)
    };
    private static final String[] DESCRIPTORS = new String[TYPES.length];

    static {
        for (int i = 0; i < TYPES.length; i++) {
            DESCRIPTORS[i] = Type.getMethodDescriptor(Type.VOID_TYPE, TYPES[i], Type.getObjectType(FRAME));
        }
    }

    /** The local that holds the tracer's frame. Those after it are spare. */
    private final int local;

    ShadowCode(int local) {
        this.local = local;
    }

    InsnList entry(int method, Step step) {
        InsnList code = new InsnList();
        code.add(new LdcInsnNode(method));
        code.add(call("enter", "(I)L" + FRAME + ";"));
        code.add(new VarInsnNode(Opcodes.ASTORE, local));
        for (int i = step.operands.length - 1; i >= 0; i--) {
            code.add(variable(Opcodes.ILOAD, step.sorts.charAt(i), step.operands[i]));
            handOver("operand", step.sorts.charAt(i), code);
        }
        code.add(before("", 0));
        return code;
    }

    /** All operands but the first wait in spare locals while those below them are handed over. */
    InsnList before(String sorts, int step) {
        InsnList code = new InsnList();
        for (int i = sorts.length() - 1; i >= 0; i--) {
            code.add(copy(sorts.charAt(i)));
            handOver("operand", sorts.charAt(i), code);
            if (i > 0) {
                code.add(variable(Opcodes.ISTORE, sorts.charAt(i), spare(i)));
            }
        }
        for (int i = 1; i < sorts.length(); i++) {
            code.add(variable(Opcodes.ILOAD, sorts.charAt(i), spare(i)));
        }
        code.add(new VarInsnNode(Opcodes.ALOAD, local));
        code.add(new IntInsnNode(Opcodes.SIPUSH, step));
        code.add(call("before", "(L" + FRAME + ";I)V"));
        return code;
    }

    InsnList after(char sort) {
        InsnList code = new InsnList();
        code.add(sort == Steps.VOID ? new InsnNode(Opcodes.ACONST_NULL) : copy(sort));
        handOver("after", sort == Steps.VOID ? 'L' : sort, code);
        return code;
    }

    /** Adds the local to an expanded stack map frame. */
    void declareIn(FrameNode frame) {
        int words = 0;
        for (Object type : frame.local) {
            words += type == Opcodes.LONG || type == Opcodes.DOUBLE ? 2 : 1;
        }
        for (; words < local; words++) {
            frame.local.add(Opcodes.TOP);
        }
        frame.local.add(FRAME);
    }

    private int spare(int operand) {
        return local + 2 * operand - 1;
    }

    private void handOver(String name, char sort, InsnList code) {
        code.add(new VarInsnNode(Opcodes.ALOAD, local));
        code.add(call(name, DESCRIPTORS[indexOf(sort)]));
    }

    private static InsnNode copy(char sort) {
        return new InsnNode(Steps.words(sort) == 2 ? Opcodes.DUP2 : Opcodes.DUP);
    }

    private static VarInsnNode variable(int intOpcode, char sort, int index) {
        return new VarInsnNode(TYPES[indexOf(sort)].getOpcode(intOpcode), index);
    }

    /** Booleans, characters and small integers are ints. */
    private static int indexOf(char sort) {
        return Math.max(0, SORTS.indexOf(sort));
    }

    private static MethodInsnNode call(String name, String descriptor) {
        return new MethodInsnNode(Opcodes.INVOKESTATIC, SHADOW, name, descriptor, false);
    }
}
