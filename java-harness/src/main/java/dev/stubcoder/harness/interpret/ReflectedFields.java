package dev.stubcoder.harness.interpret;

import dev.stubcoder.harness.observe.Scope;
import dev.stubcoder.harness.observe.TestContext;
import dev.stubcoder.harness.protocol.Expr;
import dev.stubcoder.harness.protocol.JavaType;
import dev.stubcoder.harness.protocol.Literals;
import dev.stubcoder.harness.protocol.Member;
import dev.stubcoder.harness.protocol.Receiver;
import dev.stubcoder.harness.types.Generics;
import dev.stubcoder.harness.types.Members;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Type;

/** Names a field that the test sets with Spring's {@code ReflectionTestUtils}, by reading it in the same way. */
final class ReflectedFields {
    private static final String UTILITY = "org.springframework.test.util.ReflectionTestUtils";
    private static final int CLASS_TAG = 7;
    private static final int STRING_TAG = 8;

    /** The strings and the names of classes in a class file. */
    private static final ClassValue<Set<String>> CONSTANTS = new ClassValue<>() {
        @Override
        protected Set<String> computeValue(Class<?> type) {
            try (InputStream file = type.getResourceAsStream("/" + Type.getInternalName(type) + ".class")) {
                return file == null ? Set.of() : constantsOf(new ClassReader(file));
            } catch (IOException | IllegalArgumentException unreadable) {
                return Set.of();
            }
        }
    };

    private ReflectedFields() {}

    /** Null unless one of the test's objects uses that utility and has the field's name as a string. */
    static Scope.Name name(String variable, Field field, Object[] selves, TestContext context)
            throws ReflectiveOperationException {
        List<String> signs = List.of(UTILITY, field.getName());
        if (!context.access.allows(field.getType())
                || Arrays.stream(selves)
                        .noneMatch(self -> CONSTANTS.get(self.getClass()).containsAll(signs))) {
            return null;
        }
        JavaType owner = JavaType.parse(UTILITY);
        Class<?> utility = context.type(owner);
        Method getField = utility.getMethod("getField", Object.class, String.class);
        Member member = Members.describe(getField, utility, new Generics(utility, owner));
        List<Expr> arguments = List.of(new Expr.Named(variable), new Expr.Constant(Literals.of(field.getName())));
        JavaType type = JavaType.of(field.getType());
        return new Scope.Name(
                new Expr.Cast(type, new Expr.Call(new Receiver.Static(owner), member, arguments, false)), type);
    }

    private static Set<String> constantsOf(ClassReader reader) {
        Set<String> constants = new HashSet<>();
        char[] buffer = new char[reader.getMaxStringLength()];
        for (int index = 1; index < reader.getItemCount(); index++) {
            // The slot after a long or a double has no offset.
            int tag = reader.getItem(index) == 0 ? 0 : reader.readByte(reader.getItem(index) - 1);
            if (tag == STRING_TAG || tag == CLASS_TAG) {
                Object constant = reader.readConst(index, buffer);
                constants.add(tag == CLASS_TAG ? ((Type) constant).getClassName() : (String) constant);
            }
        }
        return constants;
    }
}
