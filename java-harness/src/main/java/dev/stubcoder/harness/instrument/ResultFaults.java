package dev.stubcoder.harness.instrument;

import static dev.stubcoder.harness.instrument.FaultProbes.hook;

import dev.stubcoder.harness.protocol.FaultKind;
import java.util.List;
import java.util.Map;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** The fault of a method's result: it is empty or else null, zero, always true or always false. */
final class ResultFaults {
    /** A getter has so many instructions. */
    private static final int ACCESSOR = 3;

    /** By a type's internal name, the class and the method that give its empty value. Null would mostly just crash. */
    private static final Map<String, String> EMPTY = Map.of(
            "java/util/Optional", "Optional.empty",
            "java/util/List", "Collections.emptyList",
            "java/util/Set", "Collections.emptySet",
            "java/util/Map", "Collections.emptyMap");

    private final FaultProbes probes;
    private final MethodNode method;
    private final Listing code;
    private final CallFaults frames;

    ResultFaults(FaultProbes probes, MethodNode method, Listing code, CallFaults frames) {
        this.probes = probes;
        this.method = method;
        this.code = code;
        this.frames = frames;
    }

    /** A literal has a fault of its own, and so has the filter or the call that a lambda is for. */
    void add(int at) {
        boolean isAccessor = code.size() == ACCESSOR && code.matches(1, Opcodes.GETFIELD);
        boolean isAlone = code.height(at) == Type.getReturnType(method.desc).getSize();
        if (!isAlone
                || isAccessor
                || method.name.startsWith(CodeMap.LAMBDA)
                || at == 0
                || FaultProbes.isLiteral(code.at(at - 1))) {
            return;
        }
        Type type = Type.getReturnType(method.desc);
        InsnList change = new InsnList();
        if (type.getSort() == Type.BOOLEAN) {
            change.add(hook("verdict", "Z", "Z", probes.register(site("true", "true"), site("false", "false"))));
        } else if (type.getSort() >= Type.ARRAY) {
            LabelNode kept = new LabelNode();
            change.add(new InsnNode(Opcodes.DUP));
            String name = type.getInternalName();
            String factory = EMPTY.get(name);
            boolean isText = name.equals("java/lang/String");
            FaultSite site = site("", isText ? "\"\"" : factory == null ? "null" : factory + "()");
            change.add(hook(
                    isText || factory != null ? "empties" : "nulls", MethodEditor.OBJECT, "Z", probes.register(site)));
            change.add(new JumpInsnNode(Opcodes.IFEQ, kept));
            change.add(new InsnNode(Opcodes.POP));
            change.add(
                    isText
                            ? new LdcInsnNode("")
                            : factory == null ? new InsnNode(Opcodes.ACONST_NULL) : call(factory, type));
            change.add(kept);
            change.add(frames.frame(at, List.of(name)));
        } else if (type.getSort() >= Type.INT && type.getSort() != Type.FLOAT) {
            change.add(hook("total", type.getDescriptor(), type.getDescriptor(), probes.register(site("", "0"))));
        }
        method.instructions.insertBefore(code.at(at), change);
    }

    private static AbstractInsnNode call(String factory, Type result) {
        String[] parts = factory.split("\\.");
        return new MethodInsnNode(Opcodes.INVOKESTATIC, "java/util/" + parts[0], parts[1], "()" + result, false);
    }

    private FaultSite site(String token, String becomes) {
        return probes.newSite(FaultKind.RESULT, null, token, becomes);
    }
}
