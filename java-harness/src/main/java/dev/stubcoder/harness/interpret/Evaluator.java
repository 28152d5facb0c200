package dev.stubcoder.harness.interpret;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import dev.stubcoder.harness.wire.Json;
import dev.stubcoder.harness.wire.Literals;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.mockito.Mockito;

/** Evaluates a stub program's expressions among the variables of one site, as Java would. */
final class Evaluator {
    private final Candidate candidate;
    private final ClassLoader loader;
    private final Object[] selves;
    private final Map<String, Object> variables;

    Evaluator(Candidate candidate, Object[] selves, Map<String, Object> variables) {
        this.candidate = candidate;
        this.loader = candidate.recorder.stage.loader;
        this.selves = selves;
        this.variables = variables;
    }

    Object evaluate(JsonElement expression) throws Throwable {
        return compute(Json.variant(expression), Json.body(expression));
    }

    Object define(JsonObject definition) throws Throwable {
        Object value = evaluate(definition.get("init"));
        boolean chained = !definition.get("finish").isJsonNull();
        for (JsonElement element : definition.getAsJsonArray("steps")) {
            JsonObject step = element.getAsJsonObject();
            Object result = invoke(member(step.get("method")), value, all(step.getAsJsonArray("arguments")));
            value = chained ? result : value;
        }
        return chained ? invoke(member(definition.get("finish")), value, List.of()) : value;
    }

    List<Object> all(JsonArray expressions) throws Throwable {
        List<Object> values = new ArrayList<>();
        for (JsonElement expression : expressions) {
            values.add(evaluate(expression));
        }
        return values;
    }

    Executable member(JsonElement method) throws ReflectiveOperationException {
        return candidate.recorder.stage.member(method);
    }

    Class<?> type(JsonElement type) throws ClassNotFoundException {
        return candidate.recorder.stage.type(type.getAsString());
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

    private Object compute(String kind, JsonElement body) throws Throwable {
        switch (kind) {
            case "literal":
                return Json.variant(body).equals("class") ? type(Json.body(body)) : Literals.decode(body);
            case "named":
                if (!variables.containsKey(body.getAsString())) {
                    throw new NoSuchFieldException(body.getAsString());
                }
                return variables.get(body.getAsString());
            case "local":
                return candidate.local(body.getAsInt(), this);
            case "mock":
                return Mockito.mock(type(body));
            default:
                return compound(kind, body.getAsJsonObject());
        }
    }

    private Object compound(String kind, JsonObject body) throws Throwable {
        switch (kind) {
            case "field":
                return field(body.get("receiver"), Json.string(body, "name"));
            case "call":
            case "new":
                Executable member = member(body.get("method"));
                Object receiver = body.has("receiver") ? receiver(body.get("receiver"), member) : null;
                List<Object> arguments = all(body.getAsJsonArray("arguments"));
                return invoke(member, receiver, Json.flag(body, "spread") ? packed(member, arguments) : arguments);
            case "container":
                String container = Json.string(body, "kind");
                List<Object> items = all(body.getAsJsonArray("items"));
                Object made = container.equals("mono") || container.equals("flux")
                        ? Containers.publisher(container, items, loader)
                        : Containers.of(container, type(body.get("element")), items, Json.flag(body, "mutable"));
                if (container.matches("stream|iterator|enumeration|mono|flux")) {
                    candidate.recorder.tracer.noteContents(made, items);
                }
                return made;
            case "map":
                List<List<Object>> entries = new ArrayList<>();
                for (JsonElement entry : body.getAsJsonArray("entries")) {
                    entries.add(all(entry.getAsJsonArray()));
                }
                return Containers.map(entries, Json.flag(body, "mutable"), candidate.recorder);
            case "binary":
                return binary(
                        Json.string(body, "operator"),
                        Json.string(body, "ty"),
                        evaluate(body.get("left")),
                        evaluate(body.get("right")));
            case "cast":
                Object inner = evaluate(body.get("inner"));
                Class<?> target = type(body.get("ty"));
                return target.isPrimitive() ? Literals.convert(inner, target.getName()) : target.cast(inner);
            case "opaque":
                return candidate.offered(body.get("offer").getAsInt());
            default:
                throw new IllegalArgumentException("cannot evaluate an expression of the kind " + kind);
        }
    }

    private Object receiver(JsonElement receiver, Executable member) throws Throwable {
        if (Json.variant(receiver).equals("value")) {
            return evaluate(Json.body(receiver));
        } else if (!Modifier.isStatic(member.getModifiers())) {
            for (Object self : selves) {
                if (member.getDeclaringClass().isInstance(self)) {
                    return self;
                }
            }
        }
        return null;
    }

    private Object field(JsonElement receiver, String name) throws Throwable {
        boolean isStatic = Json.variant(receiver).equals("static");
        Object holder = isStatic ? null : evaluate(Json.body(receiver));
        Class<?> owner = isStatic ? type(Json.body(receiver)) : holder.getClass();
        for (Class<?> type = owner; type != null; type = type.getSuperclass()) {
            for (Field field : type.getDeclaredFields()) {
                if (field.getName().equals(name) && field.trySetAccessible()) {
                    return field.get(holder);
                }
            }
        }
        return owner.getField(name).get(holder);
    }

    private static Object binary(String operator, String type, Object left, Object right) {
        if (type.equals("java.lang.String")) {
            return String.valueOf(left) + right;
        } else if (type.equals("float") || type.equals("double")) {
            double a = Literals.number(left).doubleValue();
            double b = Literals.number(right).doubleValue();
            return Literals.convert(
                    operator.equals("+") ? a + b : operator.equals("-") ? a - b : operator.equals("*") ? a * b : a / b,
                    type);
        }
        long a = Literals.number(left).longValue();
        long b = Literals.number(right).longValue();
        return Literals.convert(
                operator.equals("+") ? a + b : operator.equals("-") ? a - b : operator.equals("*") ? a * b : a / b,
                type);
    }
}
