package dev.stubcoder.harness.jdk;

import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.nio.ByteBuffer;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Adds straight-line code to classes of the JDK. It stays registered, for classes that load later and for those that
 * Mockito retransforms.
 */
public abstract class Rewriter implements ClassFileTransformer {
    private static final int MAJOR_VERSION_OFFSET = 6;

    private final ClassLoader platform = ClassLoader.getPlatformClassLoader();
    /** The JVM ignores what a transformer throws. */
    private volatile RuntimeException failure;

    protected Rewriter() {}

    protected abstract boolean rewrites(String internalName);

    protected abstract ClassVisitor visitor(String internalName, ClassVisitor next);

    public final void install(Instrumentation instrumentation) throws UnmodifiableClassException {
        instrumentation.addTransformer(this, true);
        List<Class<?>> loaded = new ArrayList<>();
        for (Class<?> type : instrumentation.getAllLoadedClasses()) {
            if (rewrites(Type.getInternalName(type))) {
                loaded.add(type);
            }
        }
        instrumentation.retransformClasses(loaded.toArray(new Class<?>[0]));
        if (failure != null) {
            throw failure;
        }
    }

    @Override
    public final byte[] transform(
            ClassLoader loader, String name, Class<?> known, ProtectionDomain domain, byte[] original) {
        if (loader != null && loader != platform || name == null || !rewrites(name)) {
            return null;
        }
        try {
            // ASM refuses the classes of a JDK newer than itself, though it can copy them.
            short version = ByteBuffer.wrap(original).getShort(MAJOR_VERSION_OFFSET);
            ClassReader reader = new ClassReader(withVersion(original.clone(), (short) Opcodes.V11));
            ClassWriter writer = new ClassWriter(reader, ClassWriter.COMPUTE_MAXS);
            reader.accept(visitor(name, writer), 0);
            return withVersion(writer.toByteArray(), version);
        } catch (RuntimeException e) {
            failure = e;
            return null;
        }
    }

    private static byte[] withVersion(byte[] classFile, short version) {
        return ByteBuffer.wrap(classFile)
                .putShort(MAJOR_VERSION_OFFSET, version)
                .array();
    }
}
