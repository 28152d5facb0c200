package dev.stubcoder.harness.guard;

import dev.stubcoder.harness.guard.Hooks.Hook;
import dev.stubcoder.harness.jdk.Bridge;
import dev.stubcoder.harness.jdk.Rewriter;
import java.util.List;
import java.util.function.BiConsumer;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;

/** Writes the hooks into the JDK's classes. They never branch, so a method's stack map frames stay valid. */
final class HookWeaver extends Rewriter {
    private static final Type OBJECT = Type.getType(Object.class);
    private static final Type LISTENER = Type.getType(BiConsumer.class);
    private static final Method ACCEPT = new Method("accept", "(Ljava/lang/Object;Ljava/lang/Object;)V");

    private final Hooks hooks = new Hooks();

    @Override
    protected boolean rewrites(String internalName) {
        return hooks.of(internalName) != null;
    }

    @Override
    protected ClassVisitor visitor(String internalName, ClassVisitor next) {
        return new HookedClass(next, Type.getObjectType(internalName), hooks.of(internalName));
    }

    private static final class HookedClass extends ClassVisitor {
        private final Type owner;
        private final List<Hook> wanted;

        HookedClass(ClassVisitor next, Type owner, List<Hook> wanted) {
            super(Opcodes.ASM9, next);
            this.owner = owner;
            this.wanted = wanted;
        }

        @Override
        public MethodVisitor visitMethod(int access, String name, String descriptor, String generic, String[] thrown) {
            MethodVisitor next = super.visitMethod(access, name, descriptor, generic, thrown);
            for (Hook hook : wanted) {
                if (name.concat(descriptor).startsWith(hook.signature)) {
                    next = new HookedMethod(new GeneratorAdapter(next, access, name, descriptor), next, owner, hook);
                }
            }
            return next;
        }
    }

    private static final class HookedMethod extends MethodVisitor {
        private final GeneratorAdapter code;
        private final Type owner;
        private final Hook hook;

        HookedMethod(GeneratorAdapter code, MethodVisitor next, Type owner, Hook hook) {
            super(Opcodes.ASM9, next);
            this.code = code;
            this.owner = owner;
            this.hook = hook;
        }

        @Override
        public void visitCode() {
            super.visitCode();
            if (!hook.takesResult()) {
                code.push(hook.operands.length);
                code.newArray(OBJECT);
                for (int i = 0; i < hook.operands.length; i++) {
                    code.dup();
                    code.push(i);
                    hook.operands[i].load(code, owner);
                    code.arrayStore(OBJECT);
                }
                callListener();
            }
        }

        @Override
        public void visitInsn(int opcode) {
            if (opcode == Opcodes.ARETURN && hook.takesResult()) {
                // From "result" to "result, array, array, 0, result".
                code.dup();
                code.push(1);
                code.newArray(OBJECT);
                code.dupX1();
                code.swap();
                code.push(0);
                code.swap();
                code.arrayStore(OBJECT);
                callListener();
            }
            super.visitInsn(opcode);
        }

        /** With the array of operands that is on the stack. */
        private void callListener() {
            code.getStatic(Bridge.TYPE, Bridge.LISTENER, LISTENER);
            code.swap();
            code.push(hook.operation.name());
            code.swap();
            code.invokeInterface(LISTENER, ACCEPT);
        }
    }
}
