package dev.stubcoder.harness.instrument;

import static dev.stubcoder.harness.instrument.MethodEditor.OBJECT;
import static dev.stubcoder.harness.instrument.MethodEditor.probe;

import dev.stubcoder.harness.oracles.Role;
import dev.stubcoder.harness.protocol.Relation;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.LookupSwitchInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.TableSwitchInsnNode;
import org.objectweb.asm.tree.TypeInsnNode;

/** Makes code report the operands of what it compares. A site's name is that of its {@link Relation}. */
final class ComparisonProbes {
    static final String EQUAL = Relation.EQUAL.name();
    private static final String ORDER = Relation.ORDER.name();
    private static final Map<String, String> TESTS = Map.ofEntries(
            Map.entry("equals", EQUAL),
            Map.entry("equal", EQUAL),
            Map.entry("equalsIgnoreCase", EQUAL),
            Map.entry("contentEquals", EQUAL),
            Map.entry("compareTo", ORDER),
            Map.entry("startsWith", Relation.STARTS_WITH.name()),
            Map.entry("endsWith", Relation.ENDS_WITH.name()),
            Map.entry("contains", Relation.CONTAINS.name()),
            Map.entry("containsKey", Relation.CONTAINS.name()),
            Map.entry("get", Relation.CONTAINS.name()),
            Map.entry("remove", Relation.CONTAINS.name()),
            Map.entry("indexOf", Relation.CONTAINS.name()),
            Map.entry("split", Relation.SPLIT.name()));

    private static final Pattern JSON_NODE = Pattern.compile(
            "(com/fasterxml/jackson|tools/jackson|com/google/gson|org/json|com/alibaba/fastjson2?|ja\\w+/json|net/minidev/json|io/vertx/core/json)/(.*/)?(JsonNode|ObjectNode|JsonObject|JSONObject)");
    private static final Pattern LOOKUP = Pattern.compile("(get|opt|has|path|required|find|containsKey)\\w*");

    private ComparisonProbes() {}

    static void add(
            MethodEditor editor, AbstractInsnNode instruction, AbstractInsnNode previous, List<Object> mentioned) {
        int opcode = instruction.getOpcode();
        if (opcode >= Opcodes.IF_ICMPEQ && opcode <= Opcodes.IF_ICMPLE) {
            String test = opcode <= Opcodes.IF_ICMPNE ? EQUAL : ORDER;
            editor.before(instruction, probe("compare", "II", "V", editor.site(test), Opcodes.DUP2));
        } else if (opcode >= Opcodes.IFLT && opcode <= Opcodes.IFLE && !isWideComparison(previous.getOpcode())) {
            editor.before(instruction, probe("compare", "II", "V", editor.site(ORDER), Opcodes.DUP, Opcodes.ICONST_0));
        } else if (opcode == Opcodes.IF_ACMPEQ || opcode == Opcodes.IF_ACMPNE) {
            editor.before(instruction, probe("same", OBJECT + OBJECT, "V", editor.site(EQUAL), Opcodes.DUP2));
        } else if (isWideComparison(opcode)) {
            wide(editor, instruction);
        } else if (opcode == Opcodes.INSTANCEOF || opcode == Opcodes.CHECKCAST) {
            String type = Type.getObjectType(((TypeInsnNode) instruction).desc).getClassName();
            editor.before(instruction, probe("instance", OBJECT, "V", editor.site(type), Opcodes.DUP));
        } else if (opcode == Opcodes.TABLESWITCH || opcode == Opcodes.LOOKUPSWITCH) {
            select(editor, instruction, previous, mentioned);
        } else if (instruction instanceof MethodInsnNode) {
            call(editor, (MethodInsnNode) instruction);
        }
    }

    private static boolean isWideComparison(int opcode) {
        return opcode >= Opcodes.LCMP && opcode <= Opcodes.DCMPG;
    }

    /** Two wide operands cannot be duplicated at once, so the probe gets a copy of the first and returns the second. */
    private static void wide(MethodEditor editor, AbstractInsnNode instruction) {
        int opcode = instruction.getOpcode();
        if (opcode == Opcodes.FCMPL || opcode == Opcodes.FCMPG) {
            editor.before(instruction, probe("compare", "FF", "V", editor.site(ORDER), Opcodes.DUP2));
            return;
        }
        String type = opcode == Opcodes.LCMP ? "J" : "D";
        // a b, then b a b, then b a, then a b a.
        int[] copyFirst = {Opcodes.DUP2_X2, Opcodes.POP2, Opcodes.DUP2_X2};
        editor.before(instruction, probe("compareReversed", type + type, type, editor.site(ORDER), copyFirst));
    }

    private static void select(
            MethodEditor editor, AbstractInsnNode instruction, AbstractInsnNode previous, List<Object> mentioned) {
        List<Object> cases = new ArrayList<>();
        if (instruction instanceof LookupSwitchInsnNode) {
            cases.addAll(((LookupSwitchInsnNode) instruction).keys);
        } else {
            TableSwitchInsnNode table = (TableSwitchInsnNode) instruction;
            for (int i = 0; i < table.labels.size(); i++) {
                cases.add(table.min + i);
            }
        }
        String called = previous instanceof MethodInsnNode ? ((MethodInsnNode) previous).name : "";
        if (called.equals("hashCode")) {
            List<Object> strings = new ArrayList<>(mentioned);
            strings.removeIf(value -> !(value instanceof String) || !cases.contains(value.hashCode()));
            editor.before(previous, probe("select", OBJECT, "V", editor.site(EQUAL, Role.NONE, strings), Opcodes.DUP));
        } else if (called.equals("ordinal") || previous.getOpcode() == Opcodes.IALOAD) {
            selectConstant(editor, previous);
        } else {
            editor.before(instruction, probe("select", "I", "V", editor.site(EQUAL, Role.NONE, cases), Opcodes.DUP));
        }
    }

    /** A switch on an enum goes by the ordinal, or by that as the index into a table. The constant is reported. */
    private static void selectConstant(MethodEditor editor, AbstractInsnNode selector) {
        AbstractInsnNode node = selector;
        while (node != null
                && (!(node instanceof MethodInsnNode) || ((MethodInsnNode) node).owner.startsWith(Steps.HOOKS))) {
            node = node.getPrevious();
        }
        if (node != null
                && ((MethodInsnNode) node).name.equals("ordinal")
                && ((MethodInsnNode) node).desc.equals("()I")
                && node.getOpcode() == Opcodes.INVOKEVIRTUAL) {
            editor.before(node, probe("select", OBJECT, "V", editor.site(EQUAL), Opcodes.DUP));
        }
    }

    private static void call(MethodEditor editor, MethodInsnNode call) {
        Type[] arguments = Type.getArgumentTypes(call.desc);
        boolean takesTwoObjects = arguments.length == (call.getOpcode() == Opcodes.INVOKESTATIC ? 2 : 1);
        for (Type argument : arguments) {
            takesTwoObjects &= argument.getSort() >= Type.ARRAY;
        }
        String test = ordersDates(call) ? ORDER : readsMember(call) ? Relation.MEMBER.name() : TESTS.get(call.name);
        if (takesTwoObjects && test != null) {
            editor.before(call, probe("compare", OBJECT + OBJECT, "V", editor.site(test), Opcodes.DUP2));
        }
    }

    private static boolean readsMember(MethodInsnNode call) {
        return call.getOpcode() != Opcodes.INVOKESTATIC
                && JSON_NODE.matcher(call.owner).matches()
                && LOOKUP.matcher(call.name).matches();
    }

    private static boolean ordersDates(MethodInsnNode call) {
        return call.owner.startsWith("java/time/")
                ? call.name.equals("isAfter") || call.name.equals("isBefore")
                : (call.name.equals("after") || call.name.equals("before"))
                        && (call.owner.startsWith("java/util/") || call.owner.startsWith("java/sql/"));
    }
}
