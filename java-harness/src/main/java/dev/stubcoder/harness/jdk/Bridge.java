package dev.stubcoder.harness.jdk;

import java.lang.instrument.Instrumentation;
import java.lang.invoke.MethodHandles;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * The JDK cannot see the harness, so what its rewritten classes read is kept in a class defined inside java.base.
 * Extending the boot class path would turn off class data sharing, with a warning. Opening a package opens it to the
 * user's code too, hence one that holds nothing.
 */
public final class Bridge {
    public static final Type TYPE = Type.getObjectType("sun/invoke/empty/StubCoderBridge");
    /** A {@link BiConsumer} of an operation's name and its operands. */
    public static final String LISTENER = "listener";
    /** A long: the milliseconds by which the clock is ahead. */
    public static final String CLOCK_SHIFT = "clockShift";

    private static final String PACKAGE = "sun.invoke.empty";

    private static Class<?> defined;

    private Bridge() {}

    public static void define(Instrumentation instrumentation) throws ReflectiveOperationException {
        Set<Module> readers = new HashSet<>(Set.of(Bridge.class.getModule()));
        Module httpClient = ModuleLayer.boot().findModule("java.net.http").orElse(null);
        if (httpClient != null) {
            readers.add(httpClient);
        }
        instrumentation.redefineModule(
                Object.class.getModule(), Set.of(), Map.of(), Map.of(PACKAGE, readers), Set.of(), Map.of());
        ClassWriter bridge = new ClassWriter(0);
        bridge.visit(Opcodes.V11, Opcodes.ACC_PUBLIC, TYPE.getInternalName(), null, "java/lang/Object", null);
        int access = Opcodes.ACC_PUBLIC | Opcodes.ACC_STATIC | Opcodes.ACC_VOLATILE;
        bridge.visitField(access, LISTENER, Type.getDescriptor(BiConsumer.class), null, null);
        bridge.visitField(access, CLOCK_SHIFT, "J", null, null);
        defined = MethodHandles.privateLookupIn(Class.forName(PACKAGE + ".Empty"), MethodHandles.lookup())
                .defineClass(bridge.toByteArray());
    }

    public static void set(String field, Object value) throws ReflectiveOperationException {
        defined.getField(field).set(null, value);
    }
}
