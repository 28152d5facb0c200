package dev.stubcoder.harness.run;

import java.lang.instrument.Instrumentation;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;

/** Takes all thread-local values off a thread, as its end would, so that it can serve another candidate. */
public final class ThreadLocals {
    /** A later JDK may keep such values elsewhere too. */
    private static final int NEWEST_KNOWN_JDK = 25;

    private static Instrumentation instrumentation;

    private ThreadLocals() {}

    public static void install(Instrumentation given) {
        instrumentation = given;
    }

    /** Of the current thread. Returns false if this JDK does not allow it. */
    static boolean clear() {
        try {
            for (MethodHandle step : Steps.ALL) {
                step.invokeExact(Thread.currentThread());
            }
            return !Steps.ALL.isEmpty();
        } catch (Throwable refused) {
            return false;
        }
    }

    /** Looked up on first use, which most workers never come to. */
    private static final class Steps {
        static final List<MethodHandle> ALL = Runtime.version().feature() <= NEWEST_KNOWN_JDK ? find() : List.of();

        private static List<MethodHandle> find() {
            try {
                MethodHandles.Lookup key = new Key().lookup();
                // This frees the native buffers that the JDK keeps for a thread.
                MethodHandle release = key.findStatic(
                        Class.forName("jdk.internal.misc.TerminatingThreadLocal"),
                        "threadTerminated",
                        MethodType.methodType(void.class));
                List<MethodHandle> steps =
                        new ArrayList<>(List.of(MethodHandles.dropArguments(release, 0, Thread.class)));
                Class<?> map = Class.forName("java.lang.ThreadLocal$ThreadLocalMap");
                for (String field : List.of("threadLocals", "inheritableThreadLocals")) {
                    MethodHandle setter =
                            MethodHandles.privateLookupIn(Thread.class, key).findSetter(Thread.class, field, map);
                    steps.add(MethodHandles.insertArguments(setter, 1, (Object) null));
                }
                return steps;
            } catch (ReflectiveOperationException | RuntimeException refused) {
                return List.of();
            }
        }
    }

    /** The JDK is opened to this loader alone. Opened to ours, it would be to the project's libraries too. */
    private static final class Key extends ClassLoader {
        MethodHandles.Lookup lookup() throws ReflectiveOperationException {
            Set<Module> own = Set.of(getUnnamedModule());
            instrumentation.redefineModule(
                    Thread.class.getModule(),
                    Set.of(),
                    Map.of("jdk.internal.misc", own),
                    Map.of("java.lang", own),
                    Set.of(),
                    Map.of());
            ClassWriter type = new ClassWriter(ClassWriter.COMPUTE_MAXS);
            type.visit(Opcodes.V11, Opcodes.ACC_PUBLIC, "Key", null, "java/lang/Object", null);
            Method lookup = Method.getMethod(MethodHandles.class.getMethod("lookup"));
            GeneratorAdapter code =
                    new GeneratorAdapter(Opcodes.ACC_PUBLIC | Opcodes.ACC_STATIC, lookup, null, null, type);
            code.invokeStatic(Type.getType(MethodHandles.class), lookup);
            code.returnValue();
            code.endMethod();
            byte[] bytes = type.toByteArray();
            return (MethodHandles.Lookup) defineClass("Key", bytes, 0, bytes.length)
                    .getMethod("lookup")
                    .invoke(null);
        }
    }
}
