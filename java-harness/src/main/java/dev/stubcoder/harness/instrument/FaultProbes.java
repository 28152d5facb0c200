package dev.stubcoder.harness.instrument;

import static dev.stubcoder.harness.instrument.MethodEditor.OBJECT;

import dev.stubcoder.harness.instrument.FaultSite.Operator;
import dev.stubcoder.harness.protocol.FaultKind;
import dev.stubcoder.harness.protocol.Place;
import java.util.BitSet;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.IincInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.IntInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Gives one production method its fault sites. It reads the method before all other probes are added, and writes after
 * them, right beside each instruction, so the other probes see nothing of it.
 */
final class FaultProbes {
    private static final String FAULTS = "dev/stubcoder/harness/hook/Faults";
    private static final String STRING = "Ljava/lang/String;";
    /** Spreads the ids of methods whose names differ by little. */
    private static final int GOLDEN_RATIO = 0x9E3779B1;

    private final MethodNode method;
    private final String file;
    private final Listing code;
    private int nextId;
    private Place place;

    FaultProbes(String owner, MethodNode method, String file) {
        this.method = method;
        this.file = file;
        code = new Listing(owner, method);
        nextId = (owner + '.' + method.name + method.desc).hashCode() * GOLDEN_RATIO;
    }

    /** Makes a static initialiser say that it begins, since no fault may happen in what it calls. */
    static void announce(MethodNode initialiser) {
        initialiser.instructions.insert(new MethodInsnNode(Opcodes.INVOKESTATIC, FAULTS, "initialising", "()V", false));
    }

    /** Calls a hook with what is on the stack and the site's index. */
    static InsnList hook(String name, String operands, String result, int site) {
        InsnList call = new InsnList();
        call.add(new LdcInsnNode(site));
        call.add(new MethodInsnNode(Opcodes.INVOKESTATIC, FAULTS, name, "(" + operands + "I)" + result, false));
        return call;
    }

    static boolean isLiteral(AbstractInsnNode instruction) {
        return instruction.getOpcode() >= Opcodes.ACONST_NULL && instruction.getOpcode() <= Opcodes.LDC;
    }

    void add() {
        BitSet boilerplate = Boilerplate.in(code);
        CallFaults calls = new CallFaults(this, method, code);
        for (int at = boilerplate.nextClearBit(0); at < code.size(); at = boilerplate.nextClearBit(at + 1)) {
            if (place == null || place.line != code.line(at)) {
                place = new Place(file, code.line(at));
            }
            AbstractInsnNode instruction = code.at(at);
            int opcode = instruction.getOpcode();
            if (instruction instanceof JumpInsnNode && opcode != Opcodes.GOTO) {
                condition((JumpInsnNode) instruction);
            } else if (opcode >= Opcodes.IADD && opcode <= Opcodes.DDIV) {
                int index = opcode - Opcodes.IADD;
                arithmetic(instruction, Operator.ofArithmetic(index / 4), "IJFD".charAt(index % 4));
            } else if (opcode == Opcodes.IINC) {
                increment((IincInsnNode) instruction);
            } else if (isLiteral(instruction)) {
                literal(instruction);
            } else if (instruction instanceof InvokeDynamicInsnNode) {
                concatenation((InvokeDynamicInsnNode) instruction);
            } else if (instruction instanceof MethodInsnNode && !extremum((MethodInsnNode) instruction)) {
                calls.add(at);
            }
        }
    }

    /** Registers a fault on the current line, and returns its index. */
    int site(FaultKind kind, Operator operator) {
        return FaultSite.register(new FaultSite(nextId++, kind, place, operator));
    }

    /** The hook makes the comparison, and the jump follows its verdict. */
    private void condition(JumpInsnNode jump) {
        int opcode = jump.getOpcode();
        InsnList test = new InsnList();
        if (opcode <= Opcodes.IFLE) {
            test.add(new InsnNode(Opcodes.ICONST_0));
            opcode += Opcodes.IF_ICMPEQ - Opcodes.IFEQ;
        } else if (opcode >= Opcodes.IFNULL) {
            test.add(new InsnNode(Opcodes.ACONST_NULL));
            opcode = opcode == Opcodes.IFNULL ? Opcodes.IF_ACMPEQ : Opcodes.IF_ACMPNE;
        }
        test.add(new IntInsnNode(Opcodes.SIPUSH, opcode));
        int sites = FaultSite.register(
                new FaultSite(nextId++, FaultKind.CONDITION, place, null),
                new FaultSite(nextId++, FaultKind.CONDITION, place, null));
        test.add(hook("jumps", opcode >= Opcodes.IF_ACMPEQ ? OBJECT + OBJECT + "I" : "III", "Z", sites));
        method.instructions.insertBefore(jump, test);
        jump.setOpcode(Opcodes.IFNE);
    }

    private void arithmetic(AbstractInsnNode instruction, Operator operator, char sort) {
        replace(instruction, hook("operate", "" + sort + sort, "" + sort, site(FaultKind.OPERATOR, operator)));
    }

    private void increment(IincInsnNode increment) {
        InsnList sum = new InsnList();
        sum.add(new VarInsnNode(Opcodes.ILOAD, increment.var));
        sum.add(new IntInsnNode(Opcodes.SIPUSH, increment.incr));
        sum.add(hook("operate", "II", "I", site(FaultKind.OPERATOR, Operator.ADD)));
        sum.add(new VarInsnNode(Opcodes.ISTORE, increment.var));
        replace(increment, sum);
    }

    /** Returns false if the call is of neither {@code Math.min} nor {@code Math.max}. */
    private boolean extremum(MethodInsnNode call) {
        boolean isExtremum =
                call.owner.equals("java/lang/Math") && (call.name.equals("min") || call.name.equals("max"));
        if (isExtremum) {
            arithmetic(call, call.name.equals("min") ? Operator.MIN : Operator.MAX, call.desc.charAt(1));
        }
        return isExtremum;
    }

    private void literal(AbstractInsnNode literal) {
        int opcode = literal.getOpcode();
        Object value = literal instanceof LdcInsnNode ? ((LdcInsnNode) literal).cst : null;
        if (value instanceof String) {
            text(literal, "");
        } else if (value instanceof Long || opcode == Opcodes.LCONST_0 || opcode == Opcodes.LCONST_1) {
            number(literal, "number", "J");
        } else if (value instanceof Double || opcode == Opcodes.DCONST_0 || opcode == Opcodes.DCONST_1) {
            number(literal, "number", "D");
        } else if (value instanceof Float || opcode >= Opcodes.FCONST_0 && opcode <= Opcodes.FCONST_2) {
            number(literal, "number", "F");
        } else if (value instanceof Integer || value == null && opcode != Opcodes.ACONST_NULL) {
            number(literal, "literal", "I");
        }
    }

    private void number(AbstractInsnNode literal, String hook, String sort) {
        method.instructions.insert(literal, hook(hook, sort, sort, site(FaultKind.CONSTANT, null)));
    }

    private void concatenation(InvokeDynamicInsnNode call) {
        if (call.name.equals("makeConcatWithConstants")) {
            // The recipe marks an operand with the character 1, and a further constant with the character 2.
            for (String piece : ((String) call.bsmArgs[0]).replace('\2', '\1').split("\1")) {
                if (!piece.isEmpty()) {
                    text(call, piece);
                    return;
                }
            }
        }
    }

    private void text(AbstractInsnNode source, String fixedPart) {
        InsnList change = hook("text", STRING + STRING, STRING, site(FaultKind.CONSTANT, null));
        change.insert(new LdcInsnNode(fixedPart));
        method.instructions.insert(source, change);
    }

    private void replace(AbstractInsnNode instruction, InsnList replacement) {
        method.instructions.insertBefore(instruction, replacement);
        method.instructions.remove(instruction);
    }
}
