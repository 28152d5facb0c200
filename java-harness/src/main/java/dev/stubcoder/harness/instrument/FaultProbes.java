package dev.stubcoder.harness.instrument;

import static dev.stubcoder.harness.instrument.MethodEditor.OBJECT;

import dev.stubcoder.harness.instrument.FaultSite.Operator;
import dev.stubcoder.harness.protocol.FaultKind;
import dev.stubcoder.harness.protocol.Place;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.IincInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.IntInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.LookupSwitchInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TableSwitchInsnNode;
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

    private static final String PREDICATE = "Ljava/util/function/Predicate;";
    private static final Set<String> SELECTIONS = Set.of("filter", "anyMatch", "allMatch", "noneMatch", "removeIf");

    private final MethodNode method;
    private final String file;
    private final Listing code;
    private final List<Integer> sites = new ArrayList<>();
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

    /** Returns the indexes of the sites. */
    List<Integer> add() {
        BitSet boilerplate = Boilerplate.in(code);
        CallFaults calls = new CallFaults(this, method, code);
        SumFaults sums = new SumFaults(this, method, code);
        for (int at = boilerplate.nextClearBit(0); at < code.size(); at = boilerplate.nextClearBit(at + 1)) {
            if (place == null || place.line != code.line(at)) {
                place = new Place(file, code.line(at));
            }
            sums.add(at);
            AbstractInsnNode instruction = code.at(at);
            int opcode = instruction.getOpcode();
            if (instruction instanceof JumpInsnNode && opcode != Opcodes.GOTO) {
                condition((JumpInsnNode) instruction);
            } else if (instruction instanceof TableSwitchInsnNode || instruction instanceof LookupSwitchInsnNode) {
                selection(at);
            } else if (takesPredicate(instruction)) {
                predicate(instruction);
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
        return sites;
    }

    /** Registers a fault on the current line, and returns its index. */
    int site(FaultKind kind, Operator operator) {
        int index = FaultSite.register(new FaultSite(nextId++, kind, place, operator));
        sites.add(index);
        return index;
    }

    /** Registers the two faults of a condition, and returns the index of the first. */
    private int conditionSites() {
        int first = FaultSite.register(
                new FaultSite(nextId++, FaultKind.CONDITION, place, null),
                new FaultSite(nextId++, FaultKind.CONDITION, place, null));
        sites.addAll(List.of(first, first + 1));
        return first;
    }

    /** A switch on a text goes by its hash first, which is javac's doing and no decision of the code's. */
    private void selection(int at) {
        if (!code.calls(at - 1, "hashCode")) {
            method.instructions.insertBefore(code.at(at), hook("selects", "I", "I", site(FaultKind.CONDITION, null)));
        }
    }

    private static boolean takesPredicate(AbstractInsnNode instruction) {
        MethodInsnNode call = instruction instanceof MethodInsnNode ? (MethodInsnNode) instruction : null;
        return call != null
                && call.getOpcode() != Opcodes.INVOKESTATIC
                && call.owner.startsWith("java/util/")
                && SELECTIONS.contains(call.name)
                && call.desc.startsWith("(" + PREDICATE + ")");
    }

    /** A filter is a condition too, though its jump is inside the JDK. The hook gives the predicate that stands in. */
    private void predicate(AbstractInsnNode call) {
        InsnList exchange = hook("predicate", OBJECT + PREDICATE, PREDICATE, conditionSites());
        exchange.insert(new InsnNode(Opcodes.DUP2));
        exchange.add(new InsnNode(Opcodes.SWAP));
        exchange.add(new InsnNode(Opcodes.POP));
        method.instructions.insertBefore(call, exchange);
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
        test.add(hook("jumps", opcode >= Opcodes.IF_ACMPEQ ? OBJECT + OBJECT + "I" : "III", "Z", conditionSites()));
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
