package dev.stubcoder.harness.observe;

import dev.stubcoder.harness.instrument.ConstantReference;
import dev.stubcoder.harness.protocol.Expr;
import dev.stubcoder.harness.protocol.JavaType;
import dev.stubcoder.harness.protocol.Literal;
import dev.stubcoder.harness.protocol.Literals;
import dev.stubcoder.harness.protocol.Member;
import dev.stubcoder.harness.protocol.Pair;
import dev.stubcoder.harness.protocol.Typed;
import dev.stubcoder.harness.taint.Taints;
import dev.stubcoder.harness.types.Access;
import dev.stubcoder.harness.types.Describer;
import dev.stubcoder.harness.types.Generics;
import dev.stubcoder.harness.types.Members;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.mockito.invocation.Invocation;

/** What all runs of a test on one set of loaded classes share: what was looked up, and what was learned. */
public final class TestContext {
    public final ClassLoader loader;
    public final Access access;
    public final FutileWaits futileWaits = new FutileWaits();
    final Supplier<Taints> taints;
    final Scope constants = new Scope();
    /** The blocks whose constants have been reported. */
    final BitSet reportedBlocks = new BitSet();
    /** The most blocks that a run without a fault took to come to its end. */
    public volatile long longestRun;

    private final Map<List<Object>, Member> methods = new ConcurrentHashMap<>();
    private final Map<JavaType, Class<?>> classes = new ConcurrentHashMap<>();
    private final Map<Member, Executable> members = new ConcurrentHashMap<>();
    private final Map<Field, Typed> fields = new ConcurrentHashMap<>();

    private List<Pair<JavaType, Integer>> mappedExceptions;

    /** {@code taints} gives those of a new run. */
    public TestContext(ClassLoader loader, Access access, Supplier<Taints> taints) {
        this.taints = taints;
        this.loader = loader;
        this.access = access;
    }

    synchronized List<Pair<JavaType, Integer>> mappedExceptions() {
        mappedExceptions = mappedExceptions == null ? MappedExceptions.of(loader) : mappedExceptions;
        return mappedExceptions;
    }

    /** The erasure of a type. */
    public Class<?> type(JavaType name) throws ClassNotFoundException {
        Class<?> type = classes.get(name);
        if (type == null) {
            type = name.load(loader);
            classes.put(name, type);
        }
        return type;
    }

    public Executable member(Member described) throws ReflectiveOperationException {
        Executable member = members.get(described);
        if (member == null) {
            member = Members.resolve(described, loader);
            members.put(described, member);
        }
        return member;
    }

    /** The called method as a member of the variable's type, or of the mocked type if there is no name. */
    Member method(Invocation invocation, Scope.Name name) {
        Method method = invocation.getMethod();
        JavaType holder = name == null || invocation.getMock() instanceof Class
                ? JavaType.of(method.getDeclaringClass())
                : name.type;
        return method.getTypeParameters().length > 0
                ? describe(method, holder, invocation.getRawArguments())
                : methods.computeIfAbsent(List.of(method, holder), key -> describe(method, holder, new Object[0]));
    }

    /** The method as a variable of that type offers it to the test, or null. */
    Method offered(Method method, JavaType holder) {
        Class<?> type = load(holder);
        if (method.getDeclaringClass().isAssignableFrom(type)) {
            return access.allows(method) ? method : null;
        }
        try {
            return type.getMethod(method.getName(), method.getParameterTypes());
        } catch (NoSuchMethodException absent) {
            return null;
        }
    }

    /** A literal, a constant or a caught exception's class as an expression, or null if the test cannot name it. */
    Typed constant(Object value) {
        if (!(value instanceof ConstantReference)) {
            return new Typed(JavaType.of(value.getClass()), new Expr.Constant(Literals.of(value)), null);
        }
        ConstantReference reference = (ConstantReference) value;
        try {
            Class<?> owner = Class.forName(reference.owner, false, loader);
            if (reference.field == null && owner.isAnonymousClass()) {
                return typeToken(owner);
            } else if (!access.allows(owner)) {
                return null;
            } else if (reference.field == null) {
                return classLiteral(JavaType.of(owner));
            }
            Field field = owner.getDeclaredField(reference.field);
            boolean usable = access.allows(field) && Modifier.isFinal(field.getModifiers()) && field.trySetAccessible();
            if (usable && !fields.containsKey(field)) {
                Typed constant = Describer.constant(field);
                constants.add(field.get(null), new Scope.Name(constant.expr, JavaType.of(field.getType())));
                fields.put(field, constant);
            }
            return fields.get(field);
        } catch (ReflectiveOperationException | Error | TypeNotPresentException unusable) {
            return null;
        }
    }

    /** The type that stands in {@code new TypeReference<Page<Order>>() {}}, or null for any other class. */
    private static Typed typeToken(Class<?> anonymous) {
        java.lang.reflect.Type parent = anonymous.getGenericSuperclass();
        if (!(parent instanceof ParameterizedType)
                || !anonymous.getSuperclass().getSimpleName().contains("Type")) {
            return null;
        }
        Generics generics = new Generics(anonymous, JavaType.of(anonymous));
        return classLiteral(generics.resolve(((ParameterizedType) parent).getActualTypeArguments()[0]));
    }

    private static Typed classLiteral(JavaType type) {
        return new Typed(JavaType.of(Class.class), new Expr.Constant(new Literal.ClassLiteral(type)), null);
    }

    private Member describe(Method method, JavaType holder, Object[] arguments) {
        Method offered = offered(method, holder);
        Method member = offered == null ? method : offered;
        Class<?> type = load(holder);
        return Members.describe(member, type, new Generics(type, holder).withCall(member, arguments));
    }

    private Class<?> load(JavaType type) {
        try {
            return type.load(loader);
        } catch (ClassNotFoundException missing) {
            return Object.class;
        }
    }
}
