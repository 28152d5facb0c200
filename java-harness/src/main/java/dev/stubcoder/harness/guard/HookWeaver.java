package dev.stubcoder.harness.guard;

import dev.stubcoder.harness.guard.Hooks.Hook;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.lang.invoke.MethodHandles;
import java.nio.ByteBuffer;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;

/**
 * Writes the hooks into the JDK's classes. It stays registered, for classes that load later and for those that
 * Mockito retransforms.
 */
final class HookWeaver implements ClassFileTransformer {
    /**
     * The JDK cannot see the harness, so the listener is kept in a class defined inside java.base. Extending the boot
     * class path would turn off class data sharing, with a warning. Opening a package opens it to the user's code
     * too, hence one that holds nothing.
     */
    private static final String BRIDGE_PACKAGE = "sun.invoke.empty";

    private static final String BRIDGE_NEIGHBOUR = BRIDGE_PACKAGE + ".Empty";
    private static final Type BRIDGE = Type.getObjectType("sun/invoke/empty/StubCoderBridge");
    private static final String LISTENER_FIELD = "listener";
    private static final Type LISTENER = Type.getType(BiConsumer.class);
    private static final Method ACCEPT = new Method("accept", "(Ljava/lang/Object;Ljava/lang/Object;)V");
    private static final int MAJOR_VERSION_OFFSET = 6;

    private final Hooks hooks = new Hooks();

    /** The JVM ignores what a transformer throws. */
    private volatile RuntimeException failure;

    static void install(Instrumentation instrumentation, BiConsumer<String, Object[]> listener) {
        HookWeaver weaver = new HookWeaver();
        try {
            defineBridge(instrumentation).getField(LISTENER_FIELD).set(null, listener);
            instrumentation.addTransformer(weaver, true);
            List<Class<?>> loaded = new ArrayList<>();
            for (Class<?> type : instrumentation.getAllLoadedClasses()) {
                if (weaver.hooks.of(Type.getInternalName(type)) != null) {
                    loaded.add(type);
                }
            }
            instrumentation.retransformClasses(loaded.toArray(new Class<?>[0]));
            if (weaver.failure != null) {
                throw weaver.failure;
            }
        } catch (ReflectiveOperationException | UnmodifiableClassException | RuntimeException e) {
            throw new IllegalStateException("The side-effect guard does not work on JDK " + Runtime.version(), e);
        }
    }

    private static Class<?> defineBridge(Instrumentation instrumentation) throws ReflectiveOperationException {
        Map<String, Set<Module>> opens = Map.of(BRIDGE_PACKAGE, Set.of(HookWeaver.class.getModule()));
        instrumentation.redefineModule(Object.class.getModule(), Set.of(), Map.of(), opens, Set.of(), Map.of());
        ClassWriter bridge = new ClassWriter(0);
        bridge.visit(Opcodes.V11, Opcodes.ACC_PUBLIC, BRIDGE.getInternalName(), null, "java/lang/Object", null);
        bridge.visitField(
                Opcodes.ACC_PUBLIC | Opcodes.ACC_STATIC, LISTENER_FIELD, LISTENER.getDescriptor(), null, null);
        return MethodHandles.privateLookupIn(Class.forName(BRIDGE_NEIGHBOUR), MethodHandles.lookup())
                .defineClass(bridge.toByteArray());
    }

    @Override
    public byte[] transform(ClassLoader loader, String name, Class<?> known, ProtectionDomain domain, byte[] bytes) {
        List<Hook> wanted = loader == null ? hooks.of(name) : null;
        try {
            return wanted == null ? null : weave(Type.getObjectType(name), wanted, bytes);
        } catch (RuntimeException e) {
            failure = e;
            return null;
        }
    }

    private static byte[] weave(Type owner, List<Hook> wanted, byte[] original) {
        // ASM refuses the classes of a JDK newer than itself, though it can copy them.
        short version = ByteBuffer.wrap(original).getShort(MAJOR_VERSION_OFFSET);
        ClassReader reader = new ClassReader(withVersion(original.clone(), (short) Opcodes.V11));
        ClassWriter writer = new ClassWriter(reader, ClassWriter.COMPUTE_MAXS);
        reader.accept(new HookedClass(writer, owner, wanted), 0);
        return withVersion(writer.toByteArray(), version);
    }

    private static byte[] withVersion(byte[] classFile, short version) {
        return ByteBuffer.wrap(classFile)
                .putShort(MAJOR_VERSION_OFFSET, version)
                .array();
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
                    return new MethodVisitor(Opcodes.ASM9, next) {
                        @Override
                        public void visitCode() {
                            super.visitCode();
                            callListener(new GeneratorAdapter(next, access, name, descriptor), hook);
                        }
                    };
                }
            }
            return next;
        }

        /** Straight-line code, so the method's stack map frames stay valid. */
        private void callListener(GeneratorAdapter code, Hook hook) {
            Type object = Type.getType(Object.class);
            code.getStatic(BRIDGE, LISTENER_FIELD, LISTENER);
            code.push(hook.operation.name());
            code.push(hook.operands.length);
            code.newArray(object);
            for (int i = 0; i < hook.operands.length; i++) {
                code.dup();
                code.push(i);
                hook.operands[i].load(code, owner);
                code.arrayStore(object);
            }
            code.invokeInterface(LISTENER, ACCEPT);
        }
    }
}
