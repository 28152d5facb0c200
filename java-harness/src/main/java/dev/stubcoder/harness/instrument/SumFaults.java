package dev.stubcoder.harness.instrument;

import dev.stubcoder.harness.protocol.FaultKind;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;

/** The fault of a sum over several items, in a loop or of a stream: only one of the items counts. */
final class SumFaults {
    private static final String DECIMAL = "java/math/BigDecimal";

    private final FaultProbes probes;
    private final MethodNode method;
    private final Listing code;

    SumFaults(FaultProbes probes, MethodNode method, Listing code) {
        this.probes = probes;
        this.method = method;
        this.code = code;
    }

    void add(int at) {
        AbstractInsnNode instruction = code.at(at);
        int opcode = instruction.getOpcode();
        MethodInsnNode call = instruction instanceof MethodInsnNode ? (MethodInsnNode) instruction : null;
        if (opcode == Opcodes.IADD || opcode == Opcodes.LADD || opcode == Opcodes.DADD) {
            runningTotal(at, opcode == Opcodes.IADD ? "I" : opcode == Opcodes.LADD ? "J" : "D");
        } else if (call != null && call.owner.equals(DECIMAL) && call.name.equals("add")) {
            runningTotal(at, "L" + DECIMAL + ";");
        } else if (call != null
                && call.owner.startsWith("java/util/stream/")
                && (call.name.equals("sum") || call.name.equals("reduce"))) {
            terms(at, call);
        }
    }

    /** For {@code total = total + term} in a loop. The hook stands where the total is read. */
    private void runningTotal(int at, String sort) {
        AbstractInsnNode load = code.at(code.startOfOperands(at, 0));
        AbstractInsnNode store = code.at(at + 1);
        if (load instanceof VarInsnNode
                && store instanceof VarInsnNode
                && ((VarInsnNode) load).var == ((VarInsnNode) store).var
                && store.getOpcode() - load.getOpcode() == Opcodes.ISTORE - Opcodes.ILOAD
                && isInLoop(at)) {
            method.instructions.insert(
                    load, FaultProbes.hook("total", sort, sort, probes.site(FaultKind.SUM, null, "total", "")));
        }
    }

    private boolean isInLoop(int at) {
        for (int later = at; later < code.size(); later++) {
            if (code.at(later) instanceof JumpInsnNode
                    && code.positionOf(((JumpInsnNode) code.at(later)).label) <= at) {
                return true;
            }
        }
        return false;
    }

    /** The hook follows the call that gave the stream, before the arguments of the one that ends it. */
    private void terms(int at, MethodInsnNode call) {
        int arguments = call.desc.startsWith("()") ? at : code.startOfOperands(at, code.heightBelow(at) + 1);
        AbstractInsnNode source = code.at(arguments - 1);
        String stream = "L" + call.owner + ";";
        if (source instanceof MethodInsnNode && ((MethodInsnNode) source).desc.endsWith(")" + stream)) {
            method.instructions.insert(
                    source, FaultProbes.hook("terms", stream, stream, probes.site(FaultKind.SUM, null, call.name, "")));
        }
    }
}
