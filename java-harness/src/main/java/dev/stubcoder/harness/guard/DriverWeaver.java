package dev.stubcoder.harness.guard;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.instrument.ClassFileTransformer;
import java.net.URL;
import java.security.CodeSource;
import java.security.ProtectionDomain;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;

/**
 * Makes the JDBC drivers on the classpath call {@link Jdbc}. A driver may be native code, as SQLite's is, or speak any
 * protocol, so its statements can only be read here. Pools and other wrappers are left alone, since they may wrap mocks.
 */
final class DriverWeaver implements ClassFileTransformer {
    private static final String SERVICE = "META-INF/services/java.sql.Driver";
    private static final Type STRING = Type.getType(String.class);
    private static final Type JDBC = Type.getObjectType("dev/stubcoder/harness/guard/Jdbc");
    private static final Method PREPARED = Method.getMethod("void prepared(Object, String)");
    private static final Method BOUND = Method.getMethod("void bound(Object, Object, Object)");
    private static final Method EXECUTING = Method.getMethod("void executing(Object, String)");
    private static final Method COMMITTING = Method.getMethod("void committing(Object)");
    private static final List<String> EXECUTIONS =
            List.of("execute", "executeQuery", "executeUpdate", "executeLargeUpdate", "addBatch");
    private static final List<String> ROW_CHANGES = List.of("insertRow", "updateRow", "deleteRow");

    /** The URLs of the jars and folders that declare a driver. */
    private static final Set<String> DRIVERS = findDrivers();

    static boolean isNeeded() {
        return !DRIVERS.isEmpty();
    }

    static boolean isOfDriver(ProtectionDomain domain) {
        CodeSource source = domain == null ? null : domain.getCodeSource();
        return source != null && DRIVERS.contains(String.valueOf(source.getLocation()));
    }

    private static Set<String> findDrivers() {
        Set<String> drivers = new HashSet<>();
        try {
            for (URL service : Collections.list(ClassLoader.getSystemResources(SERVICE))) {
                String home = service.toString().replace(SERVICE, "");
                drivers.add(home.startsWith("jar:") ? home.substring("jar:".length(), home.lastIndexOf('!')) : home);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return drivers;
    }

    @Override
    public byte[] transform(ClassLoader loader, String name, Class<?> known, ProtectionDomain domain, byte[] bytes) {
        if (!isOfDriver(domain)) {
            return null;
        }
        ClassReader reader = new ClassReader(bytes);
        ClassWriter writer = new ClassWriter(reader, ClassWriter.COMPUTE_MAXS);
        HookedClass hooked = new HookedClass(writer);
        reader.accept(hooked, ClassReader.EXPAND_FRAMES);
        return hooked.hasHooks ? writer.toByteArray() : null;
    }

    private static final class HookedClass extends ClassVisitor {
        boolean hasHooks;

        HookedClass(ClassVisitor next) {
            super(Opcodes.ASM9, next);
        }

        /** Whether the receiver is a statement at all is known only when the hook runs. */
        @Override
        public MethodVisitor visitMethod(int access, String name, String descriptor, String generic, String[] thrown) {
            MethodVisitor next = super.visitMethod(access, name, descriptor, generic, thrown);
            boolean isOfJdbc = (access & (Opcodes.ACC_PUBLIC | Opcodes.ACC_STATIC)) == Opcodes.ACC_PUBLIC
                    && thrown != null
                    && (name.startsWith("set")
                            || name.startsWith("prepare")
                            || name.equals("commit")
                            || EXECUTIONS.contains(name)
                            || ROW_CHANGES.contains(name));
            hasHooks |= isOfJdbc;
            return isOfJdbc ? new HookedMethod(next, access, name, descriptor) : next;
        }
    }

    private static final class HookedMethod extends GeneratorAdapter {
        /** The local that keeps the text of a statement that is being prepared, or a negative number. */
        private int sql = -1;

        HookedMethod(MethodVisitor next, int access, String name, String descriptor) {
            super(Opcodes.ASM9, next, access, name, descriptor);
        }

        @Override
        public void visitCode() {
            super.visitCode();
            Type[] parameters = getArgumentTypes();
            boolean takesText = parameters.length > 0 && parameters[0].equals(STRING);
            if (getName().startsWith("prepare") && takesText) {
                sql = newLocal(STRING);
                loadArg(0);
                storeLocal(sql);
            } else if (getName().startsWith("set") && parameters.length > 1) {
                loadThis();
                loadBoxed(0);
                loadBoxed(1);
                invokeStatic(JDBC, BOUND);
            } else if (EXECUTIONS.contains(getName()) && takesText) {
                loadThis();
                loadArg(0);
                invokeStatic(JDBC, EXECUTING);
            } else if (parameters.length == 0 && (EXECUTIONS.contains(getName()) || ROW_CHANGES.contains(getName()))) {
                loadThis();
                push(ROW_CHANGES.contains(getName()) ? getName() : null);
                invokeStatic(JDBC, EXECUTING);
            } else if (parameters.length == 0 && getName().equals("commit")) {
                loadThis();
                invokeStatic(JDBC, COMMITTING);
            }
        }

        @Override
        public void visitInsn(int opcode) {
            if (opcode == Opcodes.ARETURN && sql >= 0) {
                dup();
                loadLocal(sql);
                invokeStatic(JDBC, PREPARED);
            }
            super.visitInsn(opcode);
        }

        private void loadBoxed(int parameter) {
            loadArg(parameter);
            valueOf(getArgumentTypes()[parameter]);
        }
    }
}
