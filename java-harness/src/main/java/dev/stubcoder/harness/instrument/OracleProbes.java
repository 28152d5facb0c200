package dev.stubcoder.harness.instrument;

import static dev.stubcoder.harness.instrument.MethodEditor.OBJECT;
import static dev.stubcoder.harness.instrument.MethodEditor.probe;

import dev.stubcoder.harness.oracles.OracleList;
import dev.stubcoder.harness.oracles.Role;
import java.util.List;
import java.util.regex.Pattern;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Makes test code report its oracles with their operands, which a failure's exception seldom carries, and which of its
 * calls on mocks only stub or verify.
 */
final class OracleProbes {
    private static final Pattern MATCHER = Pattern.compile(
            "any.*|eq|same|isA|isNull|isNotNull|notNull|nullable|contains|matches|startsWith|endsWith|refEq|.*That|capture");

    private OracleProbes() {}

    static void add(MethodEditor editor, MethodInsnNode call, int firstFreeLocal) {
        if (call.name.equals("<init>") || call.owner.startsWith("org/mockito/") && markMockito(editor, call)) {
            return;
        }
        Role role = role(call);
        if (role != Role.NONE) {
            int site = editor.site(call.name, role, List.of());
            editor.before(call, operands(call, role, firstFreeLocal, site));
            editor.after(call, probe("returned", "", "V", site));
        } else if (call.owner.startsWith("org/assertj/") && call.desc.endsWith("Assert;")) {
            editor.after(call, probe("navigated", OBJECT, "V", 0, Opcodes.DUP));
        }
    }

    private static Role role(MethodInsnNode call) {
        boolean isStatic = call.getOpcode() == Opcodes.INVOKESTATIC;
        if (call.owner.startsWith("org/mockito/") && MATCHER.matcher(call.name).matches()) {
            return Role.ARGUMENT_MATCHER;
        } else if (call.name.equals("assertThat") && call.desc.endsWith("Lorg/hamcrest/Matcher;)V")) {
            return Role.MATCHED;
        }
        Role listed = OracleList.roleOf(call.owner.replace('/', '.'), call.name);
        // A static method with the name of a check makes a condition, and checks nothing.
        if (listed != Role.NONE && !(listed == Role.CHECK && isStatic)) {
            return listed;
        }
        return Type.getReturnType(call.desc).getClassName().endsWith("Matcher") && !call.owner.startsWith("java/")
                ? Role.EXPECTATION
                : Role.NONE;
    }

    private static boolean markMockito(MethodEditor editor, MethodInsnNode call) {
        boolean returnsMock = call.desc.endsWith(")" + OBJECT);
        if (call.name.equals("verify") || call.name.equals("should")) {
            int site = editor.site("verify");
            if (returnsMock) {
                editor.after(call, probe("verifying", OBJECT, "V", site, Opcodes.DUP));
            } else {
                editor.before(call, probe("verifying", OBJECT, "V", site, Opcodes.ACONST_NULL));
            }
        } else if (call.name.equals("when") || call.name.equals("given")) {
            int site = editor.site(call.name);
            editor.after(
                    call,
                    returnsMock ? probe("stubbing", OBJECT, "V", site, Opcodes.DUP) : probe("stubbed", "", "V", site));
        } else if (call.name.matches("mock(Static|Singleton|Construction).*")) {
            editor.before(call, probe("scopedMock", "", "V", 0));
        } else {
            return false;
        }
        return true;
    }

    /** Moves the arguments to spare locals, reports them without the failure message, and puts them back. */
    private static InsnList operands(MethodInsnNode call, Role role, int firstFreeLocal, int site) {
        Type[] types = Type.getArgumentTypes(call.desc);
        int[] slots = new int[types.length];
        for (int i = 0, slot = firstFreeLocal; i < types.length; slot += types[i++].getSize()) {
            slots[i] = slot;
        }
        MethodNode code = new MethodNode();
        for (int i = types.length - 1; i >= 0; i--) {
            code.visitVarInsn(types[i].getOpcode(Opcodes.ISTORE), slots[i]);
        }
        boolean leadingMessage =
                types.length > 2 && types[0].getClassName().equals("java.lang.String") && role != Role.ACTUAL_FIRST;
        int skipped = leadingMessage ? 1 : 0;
        GeneratorAdapter generator = new GeneratorAdapter(code, Opcodes.ACC_STATIC, call.name, "()V");
        generator.push(types.length - skipped);
        generator.newArray(Type.getType(Object.class));
        for (int i = skipped; i < types.length; i++) {
            generator.dup();
            generator.push(i - skipped);
            code.visitVarInsn(types[i].getOpcode(Opcodes.ILOAD), slots[i]);
            generator.valueOf(types[i]);
            generator.arrayStore(Type.getType(Object.class));
        }
        code.instructions.add(probe("operands", "[" + OBJECT, "V", site));
        for (int i = 0; i < types.length; i++) {
            code.instructions.add(new VarInsnNode(types[i].getOpcode(Opcodes.ILOAD), slots[i]));
        }
        return code.instructions;
    }
}
