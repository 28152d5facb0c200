package dev.stubcoder.harness.observe;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import dev.stubcoder.harness.instrument.Mention;
import dev.stubcoder.harness.types.Access;
import dev.stubcoder.harness.types.Describer;
import dev.stubcoder.harness.types.Generics;
import dev.stubcoder.harness.types.JavaType;
import dev.stubcoder.harness.types.Members;
import dev.stubcoder.harness.wire.Json;
import dev.stubcoder.harness.wire.Literals;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.mockito.invocation.Invocation;

/** What all runs of a test on one set of loaded classes share: what was looked up, and what was learned. */
public final class Stage {
    public final ClassLoader loader;
    public final Access access;
    public final DeadEnds deadEnds = new DeadEnds();
    final Scope constants = new Scope();
    /** The blocks whose constants have been reported. */
    final BitSet told = new BitSet();

    private final Map<List<Object>, JsonObject> methods = new ConcurrentHashMap<>();
    private final Map<String, Class<?>> classes = new ConcurrentHashMap<>();
    private final Map<JsonElement, Executable> members = new ConcurrentHashMap<>();
    private final Map<Field, JsonObject> fields = new ConcurrentHashMap<>();

    public Stage(ClassLoader loader, Access access) {
        this.loader = loader;
        this.access = access;
    }

    /** The erasure of a type in the wire's notation. */
    public Class<?> type(String name) throws ClassNotFoundException {
        Class<?> type = classes.get(name);
        if (type == null) {
            type = JavaType.parse(name).load(loader);
            classes.put(name, type);
        }
        return type;
    }

    public Executable member(JsonElement described) throws ReflectiveOperationException {
        Executable member = members.get(described);
        if (member == null) {
            member = Members.decode(described.getAsJsonObject(), loader);
            members.put(described, member);
        }
        return member;
    }

    /** The called method as a member of the variable's type, or of the mocked type if there is no name. */
    JsonObject method(Invocation invocation, Scope.Name name) {
        Method method = invocation.getMethod();
        JavaType holder = name == null || invocation.getMock() instanceof Class
                ? JavaType.of(method.getDeclaringClass())
                : name.type;
        return method.getTypeParameters().length > 0
                ? describe(method, holder, invocation.getRawArguments())
                : methods.computeIfAbsent(
                        List.of(method, holder.toString()), key -> describe(method, holder, new Object[0]));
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
    JsonObject mentioned(Object value) {
        if (!(value instanceof Mention)) {
            return Json.object(
                    "ty", JavaType.of(value.getClass()), "expr", Json.object("literal", Literals.encode(value)));
        }
        Mention mention = (Mention) value;
        try {
            Class<?> owner = Class.forName(mention.owner, false, loader);
            if (!access.allows(owner)) {
                return null;
            } else if (mention.field == null) {
                return Json.object(
                        "ty",
                        "java.lang.Class",
                        "expr",
                        Json.object("literal", Json.object("class", JavaType.of(owner))));
            }
            Field field = owner.getDeclaredField(mention.field);
            boolean usable = access.allows(field) && Modifier.isFinal(field.getModifiers()) && field.trySetAccessible();
            if (usable && !fields.containsKey(field)) {
                JsonObject constant = Describer.constant(field);
                constants.add(field.get(null), new Scope.Name(constant.get("expr"), JavaType.of(field.getType())));
                fields.put(field, constant);
            }
            return fields.get(field);
        } catch (ReflectiveOperationException | Error | TypeNotPresentException unusable) {
            return null;
        }
    }

    private JsonObject describe(Method method, JavaType holder, Object[] arguments) {
        Method offered = offered(method, holder);
        Method member = offered == null ? method : offered;
        Class<?> type = load(holder);
        return Members.encode(member, type, new Generics(type, holder).withCall(member, arguments));
    }

    private Class<?> load(JavaType type) {
        try {
            return type.load(loader);
        } catch (ClassNotFoundException missing) {
            return Object.class;
        }
    }
}
