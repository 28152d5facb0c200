package dev.stubcoder.harness.mockito;

import dev.stubcoder.harness.wire.Literals;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.mockito.Mockito;
import org.mockito.internal.configuration.GlobalConfiguration;
import org.mockito.internal.configuration.plugins.Plugins;
import org.mockito.mock.MockCreationSettings;
import org.mockito.stubbing.Stubbing;

/** What we need of Mockito beyond the API that versions 2 to 5 share. Where a version lacks it, we go without. */
public final class Mocks {
    /** A class's fields by name, and its public methods by name and number of parameters. */
    private static final ClassValue<Map<String, AccessibleObject>> MEMBERS = new ClassValue<>() {
        @Override
        protected Map<String, AccessibleObject> computeValue(Class<?> type) {
            Map<String, AccessibleObject> members = new HashMap<>();
            for (Method method : type.getMethods()) {
                members.put(method.getName() + "/" + method.getParameterCount(), method);
            }
            for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
                for (Field field : owner.getDeclaredFields()) {
                    members.putIfAbsent(field.getName(), field);
                }
            }
            members.values().forEach(AccessibleObject::trySetAccessible);
            return members;
        }
    };

    private static volatile Object configuration;

    private Mocks() {}

    /** Gives this thread the configuration that Mockito made for the first, and would search the classpath for again. */
    public static void shareConfiguration() {
        Object perThread = field(GlobalConfiguration.class, null, "GLOBAL_CONFIGURATION");
        if (configuration == null) {
            GlobalConfiguration.validate();
            configuration = call(perThread, "get");
        } else {
            call(perThread, "set", configuration);
        }
    }

    public static boolean isMock(Object value) {
        return !Literals.isLiteral(value)
                && !(value instanceof Class)
                && Mockito.mockingDetails(value).isMock();
    }

    /** A {@code MockedStatic} or a {@code MockedConstruction}. */
    public static boolean isScoped(Object value) {
        return value != null && value.getClass().getName().startsWith("org.mockito.internal.Mocked");
    }

    /** The mock that a variable holds: itself, the one behind a proxy, the class of a {@code MockedStatic}, or null. */
    public static Object mockIn(Object value) {
        if (value != null && value.getClass().getName().endsWith(".MockedStaticImpl")) {
            Object type = call(field(value, "control"), "getType");
            return type != null && Mockito.mockingDetails(type).isMock() ? type : null;
        }
        return isMock(value) ? behindProxy(value) : null;
    }

    /** Spring tells Mockito which mock one of its proxies stands for. Calls are reported as that one's. */
    public static Object behindProxy(Object mock) {
        Object resolvers =
                mock == null || mock instanceof Class ? null : invoke(Plugins.class, null, "getMockResolvers");
        Object resolved = mock;
        for (Object resolver : resolvers instanceof List ? (List<?>) resolvers : List.of()) {
            resolved = call(resolver, "resolve", resolved);
        }
        return resolved;
    }

    public static MockCreationSettings<?> settings(Object mock) {
        return Mockito.mockingDetails(mock).getMockCreationSettings();
    }

    public static boolean runsRealCode(Object mock) {
        return settings(mock).getDefaultAnswer() == Mockito.CALLS_REAL_METHODS;
    }

    public static boolean isStrict(Object mock) {
        Object listeners = call(settings(mock), "getStubbingLookupListeners");
        boolean strict = false;
        for (Object listener : listeners instanceof List ? (List<?>) listeners : List.of()) {
            strict |= "STRICT_STUBS".equals(String.valueOf(field(listener, "currentStrictness")));
        }
        return strict && !isLenient(settings(mock));
    }

    /** Of a stubbing, or of a mock's settings. */
    private static boolean isLenient(Object subject) {
        return Boolean.TRUE.equals(call(subject, "isLenient"))
                || "LENIENT".equals(String.valueOf(call(subject, "getStrictness")));
    }

    public static List<Stubbing> stubbings(Object mock) {
        return new ArrayList<>(Mockito.mockingDetails(mock).getStubbings());
    }

    /** Those that a strict runner would refuse. */
    public static List<Stubbing> unusedStubbings(Object mock) {
        List<Stubbing> unused = stubbings(mock);
        unused.removeIf(stubbing -> !isUnused(stubbing, mock));
        return unused;
    }

    public static boolean isUnused(Stubbing stubbing, Object mock) {
        return !stubbing.wasUsed() && !isLenient(stubbing) && !isLenient(settings(mock));
    }

    /**
     * Hides the newest stubbing from the checks of strict stubs, which a lenient one would change in other ways. The
     * {@code when} form also uses the stubs that it overrides, by calling them.
     */
    public static void markNewestUsed(Object mock, boolean alsoOverridden) {
        List<?> stubbed = stubbed(mock);
        for (Object each : stubbed) {
            Stubbing newest = (Stubbing) stubbed.get(0);
            if (each == newest
                    || alsoOverridden
                            && ((Stubbing) each)
                                    .getInvocation()
                                    .getMethod()
                                    .equals(newest.getInvocation().getMethod())) {
                call(each, "markStubUsed", newest.getInvocation());
            }
        }
    }

    /** The live list of a mock's stubbings, newest first. */
    public static List<?> stubbed(Object mock) {
        Object stubbed = field(container(mock), "stubbed");
        return stubbed instanceof List ? (List<?>) stubbed : new ArrayList<>();
    }

    public static void forgetLastCall(Object mock) {
        call(field(container(mock), "registeredInvocations"), "removeLast");
    }

    /** Lets the inline mock maker, which keeps its mocks alive, drop one. */
    public static void release(Object mock) {
        call(Mockito.framework(), "clearInlineMock", mock);
    }

    private static Object container(Object mock) {
        return call(call(Mockito.mockingDetails(mock), "getMockHandler"), "getInvocationContainer");
    }

    /** Null if there is no such method. */
    public static Object call(Object target, String name, Object... arguments) {
        return target == null ? null : invoke(target.getClass(), target, name, arguments);
    }

    private static Object invoke(Class<?> type, Object target, String name, Object... arguments) {
        Object method = MEMBERS.get(type).get(name + "/" + arguments.length);
        try {
            return method == null ? null : ((Method) method).invoke(target, arguments);
        } catch (ReflectiveOperationException refused) {
            return null;
        }
    }

    private static Object field(Object target, String name) {
        return target == null ? null : field(target.getClass(), target, name);
    }

    private static Object field(Class<?> type, Object target, String name) {
        Object field = MEMBERS.get(type).get(name);
        try {
            return field == null ? null : ((Field) field).get(target);
        } catch (IllegalAccessException refused) {
            return null;
        }
    }
}
