package dev.stubcoder.harness.instrument;

import static dev.stubcoder.harness.instrument.FaultProbes.hook;
import static dev.stubcoder.harness.instrument.MethodEditor.OBJECT;

import dev.stubcoder.harness.instrument.FaultSite.Operator;
import dev.stubcoder.harness.protocol.FaultKind;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.FrameNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * The faults of a method's calls: a wrong argument, the opposite method, no call at all. Unlike all other probes these
 * branch, so they bring their own stack map frames.
 */
final class CallFaults {
    private static final Set<String> JDK_PACKAGES = ModuleLayer.boot().modules().stream()
            .filter(module ->
                    module.getName().startsWith("java.") || module.getName().startsWith("jdk."))
            .flatMap(module -> module.getPackages().stream())
            .collect(Collectors.toSet());
    private static final Pattern CONTAINER =
            Pattern.compile("java/lang/Iterable|java/util/([^/]+|stream/.*|concurrent/.*(Queue|Deque|Map))");

    private static final Map<String, Operator> OF_BIG_NUMBERS =
            Map.of("add", Operator.ADD, "subtract", Operator.SUBTRACT, "multiply", Operator.MULTIPLY);

    private final FaultProbes probes;
    private final MethodNode method;
    private final Listing code;

    /** The method is traced already, so its last local is the tracer's. */
    CallFaults(FaultProbes probes, MethodNode method, Listing code) {
        this.probes = probes;
        this.method = method;
        this.code = code;
    }

    void add(int at) {
        MethodInsnNode call = (MethodInsnNode) code.at(at);
        Operator operator = operatorOf(call);
        if (operator != null) {
            swap(at, call, operator);
        } else if (!call.name.equals("<init>")) {
            if (call.getOpcode() != Opcodes.INVOKESTATIC && mayBeCollaborator(call)) {
                arguments(at, call);
            }
            // A lock that is never given back would block the runs that follow.
            if (isStatement(at, call) && !call.owner.startsWith("java/util/concurrent/locks/")) {
                drop(at, call);
            }
        }
    }

    private static Operator operatorOf(MethodInsnNode call) {
        if (call.getOpcode() == Opcodes.INVOKESTATIC) {
            return null;
        } else if (call.owner.equals("java/math/BigDecimal") || call.owner.equals("java/math/BigInteger")) {
            return OF_BIG_NUMBERS.get(call.name);
        } else if (!call.owner.startsWith("java/time/")) {
            return null;
        } else if (call.name.startsWith("plus") || call.name.startsWith("minus")) {
            return call.name.startsWith("plus") ? Operator.ADD : Operator.SUBTRACT;
        }
        return call.name.equals("isAfter")
                ? Operator.IS_AFTER
                : call.name.equals("isBefore") ? Operator.IS_BEFORE : null;
    }

    /** A product becomes a sum, since a quotient without a scale mostly throws, which any test notices. */
    private static String replacementOf(String name, Operator operator) {
        switch (operator) {
            case ADD:
                return name.equals("add") ? "subtract" : name.replace("plus", "minus");
            case SUBTRACT:
                return name.equals("subtract") ? "add" : name.replace("minus", "plus");
            case MULTIPLY:
                return "add";
            default:
                return operator == Operator.IS_AFTER ? "isBefore" : "isAfter";
        }
    }

    private static boolean mayBeCollaborator(MethodInsnNode call) {
        String home = call.owner.substring(0, Math.max(0, call.owner.lastIndexOf('/')));
        return !JDK_PACKAGES.contains(home.replace('/', '.'))
                || call.itf && !CONTAINER.matcher(call.owner).matches();
    }

    private boolean isStatement(int at, MethodInsnNode call) {
        return code.heightBelow(at) == 0
                && (call.desc.endsWith(")V")
                        || code.matches(at + 1, Opcodes.POP)
                        || code.matches(at + 1, Opcodes.POP2));
    }

    /**
     * A reference becomes null by a branch. A hook that returned it would need a cast, to a type that this class may
     * have no access to.
     */
    private void arguments(int at, MethodInsnNode call) {
        Type[] types = Type.getArgumentTypes(call.desc);
        int[] slots = spareSlots(types);
        InsnList changes = new InsnList();
        int height = code.heightBelow(at) + 1;
        for (int i = 0; i < types.length; height += types[i++].getSize()) {
            Type type = types[i];
            if (type.getSort() < Type.INT || isLiteral(at, height, type)) {
                continue;
            }
            // An array may stand for variable arguments, and so be no one argument of the source's.
            String token = type.getSort() == Type.ARRAY ? "" : call.name + "/" + types.length + "/" + i;
            int site = probes.site(FaultKind.ARGUMENT, null, token, type.getSort() < Type.ARRAY ? "+ 1" : "null");
            changes.add(new VarInsnNode(type.getOpcode(Opcodes.ILOAD), slots[i]));
            if (type.getSort() < Type.ARRAY) {
                changes.add(hook("number", type.getDescriptor(), type.getDescriptor(), site));
                changes.add(new VarInsnNode(type.getOpcode(Opcodes.ISTORE), slots[i]));
            } else {
                LabelNode kept = new LabelNode();
                changes.add(hook("nulls", OBJECT, "Z", site));
                changes.add(new JumpInsnNode(Opcodes.IFEQ, kept));
                changes.add(new InsnNode(Opcodes.ACONST_NULL));
                changes.add(new VarInsnNode(Opcodes.ASTORE, slots[i]));
                changes.add(kept);
                changes.add(frameWithSpares(at, types.length));
            }
        }
        if (changes.size() > 0) {
            method.instructions.insertBefore(call, withArgumentsAside(types, changes));
        }
    }

    /** Whether the argument that lies at this height is a literal, boxed or not. */
    private boolean isLiteral(int at, int height, Type type) {
        int start = code.startOfOperands(at, height);
        int length = code.startOfOperands(at, height + type.getSize()) - start;
        boolean isBoxed = length == 2
                && code.calls(start + 1, "valueOf")
                && ((MethodInsnNode) code.at(start + 1)).owner.startsWith("java/lang/");
        // After a jump it is only the last branch of a conditional expression.
        return FaultProbes.isLiteral(code.at(start))
                && (length == 1 || isBoxed)
                && !code.matches(start - 1, Opcodes.GOTO);
    }

    private void swap(int at, MethodInsnNode call, Operator operator) {
        Type[] types = Type.getArgumentTypes(call.desc);
        String operand = types[0].getSort() == Type.LONG ? "J" : OBJECT;
        int verdict = method.maxLocals + (Type.getArgumentsAndReturnSizes(call.desc) >> 2);
        InsnList question = new InsnList();
        question.add(new InsnNode(Opcodes.DUP));
        question.add(new VarInsnNode(types[0].getOpcode(Opcodes.ILOAD), method.maxLocals));
        question.add(hook(
                "swaps",
                OBJECT + operand,
                "Z",
                probes.site(FaultKind.OPERATOR, operator, call.name, replacementOf(call.name, operator))));
        question.add(new VarInsnNode(Opcodes.ISTORE, verdict));
        InsnList test = withArgumentsAside(types, question);
        test.add(new VarInsnNode(Opcodes.ILOAD, verdict));
        InsnList other = new InsnList();
        other.add(new MethodInsnNode(
                call.getOpcode(), call.owner, replacementOf(call.name, operator), call.desc, call.itf));
        divert(at, call, test, other);
    }

    private void drop(int at, MethodInsnNode call) {
        InsnList nothing = new InsnList();
        List<Object> operands = code.stack(at);
        for (int i = operands.size() - 1; i >= 0; i--) {
            boolean isWide = operands.get(i) == Opcodes.LONG || operands.get(i) == Opcodes.DOUBLE;
            nothing.add(new InsnNode(isWide ? Opcodes.POP2 : Opcodes.POP));
        }
        Type result = Type.getReturnType(call.desc);
        if (result.getSort() != Type.VOID) {
            nothing.add(new InsnNode(zeroOf(result)));
        }
        divert(at, call, hook("drops", "", "Z", probes.site(FaultKind.DROPPED_CALL, null, call.name, "")), nothing);
    }

    /** Runs {@code instead} in place of the call if the {@code test} leaves true. */
    private void divert(int at, MethodInsnNode call, InsnList test, InsnList instead) {
        LabelNode original = new LabelNode();
        LabelNode end = new LabelNode();
        List<Object> stack = code.stack(at);
        test.add(new JumpInsnNode(Opcodes.IFEQ, original));
        test.add(instead);
        test.add(new JumpInsnNode(Opcodes.GOTO, end));
        test.add(original);
        test.add(frame(at, stack));
        method.instructions.insertBefore(call, test);

        int operands = Type.getArgumentCount(call.desc) + (call.getOpcode() == Opcodes.INVOKESTATIC ? 0 : 1);
        List<Object> left = new ArrayList<>(stack.subList(0, stack.size() - operands));
        Type result = Type.getReturnType(call.desc);
        if (result.getSort() != Type.VOID) {
            left.add(frameTypeOf(result));
        }
        InsnList join = new InsnList();
        join.add(end);
        join.add(frame(at, left));
        // The next instruction may have a frame of its own, and no two can share an offset.
        join.add(new InsnNode(Opcodes.NOP));
        method.instructions.insert(call, join);
    }

    /** Keeps a call's arguments in spare locals while the code runs. */
    private InsnList withArgumentsAside(Type[] types, InsnList meanwhile) {
        int[] slots = spareSlots(types);
        for (int i = 0; i < types.length; i++) {
            meanwhile.insert(new VarInsnNode(types[i].getOpcode(Opcodes.ISTORE), slots[i]));
            meanwhile.add(new VarInsnNode(types[i].getOpcode(Opcodes.ILOAD), slots[i]));
        }
        return meanwhile;
    }

    private int[] spareSlots(Type[] types) {
        int[] slots = new int[types.length];
        for (int i = 0, slot = method.maxLocals; i < types.length; slot += types[i++].getSize()) {
            slots[i] = slot;
        }
        return slots;
    }

    FrameNode frame(int at, List<Object> stack) {
        List<Object> locals = code.locals(at);
        FrameNode frame = new FrameNode(Opcodes.F_NEW, locals.size(), locals.toArray(), stack.size(), stack.toArray());
        new ShadowCode(method.maxLocals - 1).declareIn(frame);
        return frame;
    }

    private FrameNode frameWithSpares(int at, int arguments) {
        List<Object> stack = code.stack(at);
        FrameNode frame = frame(at, stack.subList(0, stack.size() - arguments));
        frame.local.addAll(stack.subList(stack.size() - arguments, stack.size()));
        return frame;
    }

    private static Object frameTypeOf(Type type) {
        switch (type.getSort()) {
            case Type.OBJECT:
            case Type.ARRAY:
                return type.getInternalName();
            case Type.LONG:
                return Opcodes.LONG;
            case Type.FLOAT:
                return Opcodes.FLOAT;
            case Type.DOUBLE:
                return Opcodes.DOUBLE;
            default:
                return Opcodes.INTEGER;
        }
    }

    private static int zeroOf(Type type) {
        int[] zeros = {Opcodes.ICONST_0, Opcodes.LCONST_0, Opcodes.FCONST_0, Opcodes.DCONST_0, Opcodes.ACONST_NULL};
        return zeros[type.getOpcode(Opcodes.ILOAD) - Opcodes.ILOAD];
    }
}
