package dev.stubcoder.harness.instrument;

import static dev.stubcoder.harness.instrument.MethodEditor.OBJECT;

import dev.stubcoder.harness.instrument.FaultSite.Operator;
import dev.stubcoder.harness.protocol.FaultKind;
import dev.stubcoder.harness.protocol.Place;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import org.objectweb.asm.Handle;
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

    /** In the order of the JVM's jumps, in which each stands beside its negation. */
    private static final List<String> RELATIONS = List.of("==", "!=", "<", ">=", ">", "<=");

    /** Each {@link FaultSite}, and the name of each lambda, in the order of the code. */
    final List<Object> sequence = new ArrayList<>();

    private final MethodNode method;
    private final String file;
    private final Listing code;
    private final List<Integer> sites = new ArrayList<>();
    private int nextId;
    private int lastId;
    private Place place;

    FaultProbes(String owner, MethodNode method, String file) {
        this.method = method;
        this.file = file;
        code = new Listing(owner, method);
        nextId = (owner + '.' + method.name + method.desc).hashCode() * GOLDEN_RATIO;
        lastId = nextId;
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

    /** Returns the indexes of the sites that a search for stubs counts. */
    List<Integer> add() {
        BitSet boilerplate = Boilerplate.in(code);
        CallFaults calls = new CallFaults(this, method, code);
        ResultFaults results = new ResultFaults(this, method, code, calls);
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
                predicate((MethodInsnNode) instruction);
            } else if (opcode >= Opcodes.IADD && opcode <= Opcodes.DDIV) {
                int index = opcode - Opcodes.IADD;
                arithmetic(instruction, Operator.ofArithmetic(index / 4), "IJFD".charAt(index % 4));
            } else if (opcode == Opcodes.IINC) {
                increment((IincInsnNode) instruction);
            } else if (isLiteral(instruction)) {
                literal(instruction);
            } else if (instruction instanceof InvokeDynamicInsnNode) {
                concatenation((InvokeDynamicInsnNode) instruction);
                noteLambda((InvokeDynamicInsnNode) instruction);
            } else if (opcode >= Opcodes.IRETURN && opcode <= Opcodes.ARETURN) {
                results.add(at);
            } else if (instruction instanceof MethodInsnNode && !extremum((MethodInsnNode) instruction)) {
                calls.add(at);
            }
        }
        return sites;
    }

    /** Registers a fault on the current line, and returns its index. */
    int site(FaultKind kind, Operator operator, String token, String becomes) {
        return register(newSite(kind, operator, token, becomes));
    }

    /** Each kind that only audits plant counts its ids downwards, so the others' do not depend on it. */
    FaultSite newSite(FaultKind kind, Operator operator, String token, String becomes) {
        int id = FaultSite.isForAuditsOnly(kind) ? --lastId : nextId++;
        return new FaultSite(id, kind, place, operator, token, becomes);
    }

    /** Returns the index of the first. The others follow it. */
    int register(FaultSite... all) {
        int first = FaultSite.register(all);
        for (int i = 0; i < all.length; i++) {
            sequence.add(all[i]);
            if (!FaultSite.isForAuditsOnly(all[i].kind)) {
                sites.add(first + i);
            }
        }
        return first;
    }

    /** A jump is always taken, or never; and one on an order goes the other way where its operands are equal. */
    private int jumpSites(int relation) {
        FaultSite always = newSite(FaultKind.CONDITION, null, RELATIONS.get(relation), "");
        FaultSite never = newSite(FaultKind.CONDITION, null, RELATIONS.get(relation ^ 1), "");
        return relation < 2
                ? register(always, never)
                : register(always, never, newSite(FaultKind.BOUNDARY, null, "", ""));
    }

    private void noteLambda(InvokeDynamicInsnNode call) {
        for (Object argument : call.bsmArgs) {
            if (argument instanceof Handle && ((Handle) argument).getName().startsWith(CodeMap.LAMBDA)) {
                sequence.add(((Handle) argument).getName());
            }
        }
    }

    /** A switch on a text goes by its hash first, which is javac's doing and no decision of the code's. */
    private void selection(int at) {
        if (!code.calls(at - 1, "hashCode")) {
            method.instructions.insertBefore(
                    code.at(at), hook("selects", "I", "I", site(FaultKind.CONDITION, null, "switch", "")));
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
    private void predicate(MethodInsnNode call) {
        int first = register(
                newSite(FaultKind.CONDITION, null, call.name + " true", ""),
                newSite(FaultKind.CONDITION, null, call.name + " false", ""));
        InsnList exchange = hook("predicate", OBJECT + PREDICATE, PREDICATE, first);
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
        int first = jumpSites((opcode - Opcodes.IF_ICMPEQ) % RELATIONS.size());
        test.add(new IntInsnNode(Opcodes.SIPUSH, opcode));
        test.add(hook("jumps", opcode >= Opcodes.IF_ACMPEQ ? OBJECT + OBJECT + "I" : "III", "Z", first));
        method.instructions.insertBefore(jump, test);
        jump.setOpcode(Opcodes.IFNE);
    }

    private void arithmetic(AbstractInsnNode instruction, Operator operator, char sort) {
        int site = site(FaultKind.OPERATOR, operator, operator.token, operator.opposite().token);
        replace(instruction, hook("operate", "" + sort + sort, "" + sort, site));
    }

    private void increment(IincInsnNode increment) {
        InsnList sum = new InsnList();
        sum.add(new VarInsnNode(Opcodes.ILOAD, increment.var));
        sum.add(new IntInsnNode(Opcodes.SIPUSH, increment.incr));
        Operator written = increment.incr < 0 ? Operator.SUBTRACT : Operator.ADD;
        int site = site(FaultKind.OPERATOR, Operator.ADD, written.token, written.opposite().token);
        sum.add(hook("operate", "II", "I", site));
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
            text(literal, "", (String) value);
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
        BigDecimal value = valueOf(literal);
        boolean isFlag = sort.equals("I") && value.equals(BigDecimal.ONE);
        String becomes = isFlag ? "0" : value.add(BigDecimal.ONE).toPlainString();
        int site = site(FaultKind.CONSTANT, null, value.toPlainString(), becomes);
        method.instructions.insert(literal, hook(hook, sort, sort, site));
    }

    /** Zero for what is no finite number, which no source spells as a literal. */
    private static BigDecimal valueOf(AbstractInsnNode literal) {
        if (literal instanceof LdcInsnNode) {
            Number number = (Number) ((LdcInsnNode) literal).cst;
            return Double.isFinite(number.doubleValue())
                    ? new BigDecimal(number.toString()).stripTrailingZeros()
                    : BigDecimal.ZERO;
        }
        int[] fromIconstM1 = {-1, 0, 1, 2, 3, 4, 5, 0, 1, 0, 1, 2, 0, 1};
        return BigDecimal.valueOf(
                literal instanceof IntInsnNode
                        ? ((IntInsnNode) literal).operand
                        : fromIconstM1[literal.getOpcode() - Opcodes.ICONST_M1]);
    }

    private void concatenation(InvokeDynamicInsnNode call) {
        if (call.name.equals("makeConcatWithConstants")) {
            // The recipe marks an operand with the character 1, and a further constant with the character 2.
            for (String piece : ((String) call.bsmArgs[0]).replace('\2', '\1').split("\1")) {
                if (!piece.isEmpty()) {
                    text(call, piece, piece);
                    return;
                }
            }
        }
    }

    private void text(AbstractInsnNode source, String fixedPart, String written) {
        InsnList change = hook("text", STRING + STRING, STRING, site(FaultKind.CONSTANT, null, '"' + written, ""));
        change.insert(new LdcInsnNode(fixedPart));
        method.instructions.insert(source, change);
    }

    private void replace(AbstractInsnNode instruction, InsnList replacement) {
        method.instructions.insertBefore(instruction, replacement);
        method.instructions.remove(instruction);
    }
}
