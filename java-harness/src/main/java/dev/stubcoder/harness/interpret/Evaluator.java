package dev.stubcoder.harness.interpret;

import dev.stubcoder.harness.jdk.Surroundings;
import dev.stubcoder.harness.protocol.ContainerKind;
import dev.stubcoder.harness.protocol.Element;
import dev.stubcoder.harness.protocol.Expr;
import dev.stubcoder.harness.protocol.JavaType;
import dev.stubcoder.harness.protocol.Literal;
import dev.stubcoder.harness.protocol.Literals;
import dev.stubcoder.harness.protocol.Member;
import dev.stubcoder.harness.protocol.Operator;
import dev.stubcoder.harness.protocol.Receiver;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.mockito.Mockito;

/** Evaluates a stub program's expressions among the variables of one site, as Java would. */
final class Evaluator {
    /** The containers that the tracer cannot look into. */
    private static final Set<ContainerKind> OPAQUE = Set.of(
            ContainerKind.STREAM,
            ContainerKind.ITERATOR,
            ContainerKind.ENUMERATION,
            ContainerKind.MONO,
            ContainerKind.FLUX);

    private final Candidate candidate;
    private final ClassLoader loader;
    private final Object[] selves;
    private final Map<String, Object> variables;
    private final List<Object> answered;

    Evaluator(Candidate candidate, Object[] selves, Map<String, Object> variables) {
        this(candidate, selves, variables, List.of());
    }

    private Evaluator(Candidate candidate, Object[] selves, Map<String, Object> variables, List<Object> answered) {
        this.candidate = candidate;
        this.loader = candidate.recorder.context.loader;
        this.selves = selves;
        this.variables = variables;
        this.answered = answered;
    }

    /** For an answer to a call with these arguments. */
    Evaluator answering(Object[] arguments) {
        return new Evaluator(candidate, selves, variables, Arrays.asList(arguments));
    }

    Object evaluate(Expr expression) throws Throwable {
        if (expression instanceof Expr.Constant) {
            Literal literal = ((Expr.Constant) expression).literal;
            Object value = literal instanceof Literal.ClassLiteral
                    ? type(((Literal.ClassLiteral) literal).type)
                    : Literals.valueOf(literal);
            candidate.recorder.taints.state(value);
            return value;
        } else if (expression instanceof Expr.Named) {
            return variable(((Expr.Named) expression).name);
        } else if (expression instanceof Expr.Local) {
            return candidate.local(((Expr.Local) expression).variable, this);
        } else if (expression instanceof Expr.Argument) {
            return answered.get(((Expr.Argument) expression).index);
        } else if (expression instanceof Expr.Mock) {
            return Mockito.mock(type(((Expr.Mock) expression).type));
        } else if (expression instanceof Expr.Field) {
            return field(((Expr.Field) expression).receiver, ((Expr.Field) expression).name);
        } else if (expression instanceof Expr.Call) {
            Expr.Call call = (Expr.Call) expression;
            Executable method = member(call.method);
            if (method.getDeclaringClass() == System.class && method.getName().equals("currentTimeMillis")) {
                return Surroundings.currentTimeMillis();
            }
            return call(method, receiver(call.receiver, method), call.arguments, call.spread);
        } else if (expression instanceof Expr.New) {
            Expr.New creation = (Expr.New) expression;
            return call(member(creation.method), null, creation.arguments, creation.spread);
        } else if (expression instanceof Expr.Container) {
            return container((Expr.Container) expression);
        } else if (expression instanceof Expr.MapOf) {
            return map((Expr.MapOf) expression);
        } else if (expression instanceof Expr.Binary) {
            Expr.Binary binary = (Expr.Binary) expression;
            return binary(binary.operator, binary.ty.toString(), evaluate(binary.left), evaluate(binary.right));
        } else if (expression instanceof Expr.Cast) {
            Object inner = evaluate(((Expr.Cast) expression).inner);
            Class<?> target = type(((Expr.Cast) expression).ty);
            return target.isPrimitive() ? Literals.convert(inner, target.getName()) : target.cast(inner);
        } else if (expression instanceof Expr.Opaque) {
            return candidate.offered(((Expr.Opaque) expression).offer);
        }
        throw new IllegalArgumentException("cannot evaluate " + expression);
    }

    Object define(Element.Define definition) throws Throwable {
        Object value = evaluate(definition.init);
        boolean chained = definition.finish != null;
        for (Element.Step step : definition.steps) {
            Object result = invoke(member(step.method), value, all(step.arguments));
            value = chained ? result : value;
        }
        return chained ? invoke(member(definition.finish), value, List.of()) : value;
    }

    List<Object> all(List<Expr> expressions) throws Throwable {
        List<Object> values = new ArrayList<>();
        for (Expr expression : expressions) {
            values.add(evaluate(expression));
        }
        return values;
    }

    Executable member(Member method) throws ReflectiveOperationException {
        return candidate.recorder.context.member(method);
    }

    Class<?> type(JavaType type) throws ClassNotFoundException {
        return candidate.recorder.context.type(type);
    }

    static Object invoke(Executable member, Object receiver, List<Object> arguments) throws Throwable {
        try {
            return member instanceof Method
                    ? ((Method) member).invoke(receiver, arguments.toArray())
                    : ((Constructor<?>) member).newInstance(arguments.toArray());
        } catch (InvocationTargetException thrown) {
            throw thrown.getCause();
        }
    }

    /** Gathers the variable arguments into their array. */
    static List<Object> packed(Executable member, List<Object> spread) {
        int fixed = member.getParameterCount() - 1;
        List<Object> arguments = new ArrayList<>(spread.subList(0, fixed));
        arguments.add(Containers.array(
                member.getParameterTypes()[fixed].getComponentType(), spread.subList(fixed, spread.size())));
        return arguments;
    }

    private Object variable(String name) throws NoSuchFieldException {
        if (!variables.containsKey(name)) {
            throw new NoSuchFieldException(name);
        }
        return variables.get(name);
    }

    private Object call(Executable member, Object receiver, List<Expr> arguments, boolean spread) throws Throwable {
        List<Object> values = all(arguments);
        return invoke(member, receiver, spread ? packed(member, values) : values);
    }

    private Object container(Expr.Container container) throws Throwable {
        List<Object> items = all(container.items);
        return container(container.kind, type(container.element), items, container.mutable);
    }

    Object container(ContainerKind kind, Class<?> element, List<Object> items, boolean mutable)
            throws ReflectiveOperationException {
        Object made = Containers.of(kind, element, items, mutable, loader);
        if (OPAQUE.contains(kind)) {
            candidate.recorder.tracer.noteContents(made, items);
        }
        return made;
    }

    private Object map(Expr.MapOf map) throws Throwable {
        List<List<Object>> entries = new ArrayList<>();
        for (List<Expr> entry : map.entries) {
            entries.add(all(entry));
        }
        return Containers.map(entries, map.mutable, candidate.recorder);
    }

    private Object receiver(Receiver receiver, Executable member) throws Throwable {
        if (receiver instanceof Receiver.Instance) {
            return evaluate(((Receiver.Instance) receiver).expr);
        } else if (!Modifier.isStatic(member.getModifiers())) {
            for (Object self : selves) {
                if (member.getDeclaringClass().isInstance(self)) {
                    return self;
                }
            }
        }
        return null;
    }

    private Object field(Receiver receiver, String name) throws Throwable {
        boolean isStatic = receiver instanceof Receiver.Static;
        Object holder = isStatic ? null : evaluate(((Receiver.Instance) receiver).expr);
        Class<?> owner = isStatic ? type(((Receiver.Static) receiver).type) : holder.getClass();
        for (Class<?> type = owner; type != null; type = type.getSuperclass()) {
            for (Field field : type.getDeclaredFields()) {
                if (field.getName().equals(name) && field.trySetAccessible()) {
                    return field.get(holder);
                }
            }
        }
        return owner.getField(name).get(holder);
    }

    private static Object binary(Operator operator, String type, Object left, Object right) {
        if (type.equals("java.lang.String")) {
            return String.valueOf(left) + right;
        } else if (type.equals("float") || type.equals("double")) {
            double a = Literals.number(left).doubleValue();
            double b = Literals.number(right).doubleValue();
            return Literals.convert(
                    operator == Operator.PLUS
                            ? a + b
                            : operator == Operator.MINUS ? a - b : operator == Operator.TIMES ? a * b : a / b,
                    type);
        }
        long a = Literals.number(left).longValue();
        long b = Literals.number(right).longValue();
        return Literals.convert(
                operator == Operator.PLUS
                        ? a + b
                        : operator == Operator.MINUS ? a - b : operator == Operator.TIMES ? a * b : a / b,
                type);
    }
}
