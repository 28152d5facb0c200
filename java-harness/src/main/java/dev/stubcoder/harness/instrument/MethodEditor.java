package dev.stubcoder.harness.instrument;

import dev.stubcoder.harness.oracles.Role;
import java.util.List;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** Puts probes into one method. None of its probes branches, so the method's stack frames stay true. */
final class MethodEditor {
    private static final String PROBE = "dev/stubcoder/harness/hook/Probe";
    static final String OBJECT = "Ljava/lang/Object;";

    final MethodNode method;
    private final String owner;
    private final int seed;
    private int ordinal;
    int line;

    MethodEditor(String internalName, MethodNode method) {
        this.method = method;
        owner = internalName.replace('/', '.');
        seed = (owner + method.name + method.desc).hashCode();
    }

    int site(String name, Role role, List<Object> values) {
        return ProbeSite.register(new ProbeSite(seed * 8191 + ordinal++, owner, line, name, role, values));
    }

    int site(String name) {
        return site(name, Role.NONE, List.of());
    }

    /** Runs the stack operations, then calls a probe with what they leave and the site's index. */
    static InsnList probe(String name, String operands, String result, int site, int... stackOperations) {
        InsnList code = new InsnList();
        for (int operation : stackOperations) {
            code.add(new InsnNode(operation));
        }
        code.add(new LdcInsnNode(site));
        code.add(new MethodInsnNode(Opcodes.INVOKESTATIC, PROBE, name, "(" + operands + "I)" + result, false));
        return code;
    }

    void before(AbstractInsnNode instruction, InsnList code) {
        method.instructions.insertBefore(instruction, code);
    }

    void after(AbstractInsnNode instruction, InsnList code) {
        method.instructions.insert(instruction, code);
    }

    static AbstractInsnNode next(AbstractInsnNode node) {
        AbstractInsnNode next = node.getNext();
        return next == null || next.getOpcode() >= 0 ? next : next(next);
    }
}
