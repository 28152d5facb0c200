package dev.stubcoder.harness.mockito;

import dev.stubcoder.harness.protocol.Literals;
import dev.stubcoder.harness.types.Reflection;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.mockito.Mockito;
import org.mockito.internal.configuration.GlobalConfiguration;
import org.mockito.internal.configuration.plugins.Plugins;
import org.mockito.mock.MockCreationSettings;

/** What we need of Mockito beyond the API that versions 2 to 5 share. Where a version lacks it, nothing is done. */
public final class Mocks {
    /** An audit also runs tests that have no Mockito, or one before version 2. Then nothing counts as a mock. */
    public static final boolean ARE_POSSIBLE = Mocks.class.getResource("/org/mockito/MockitoFramework.class") != null;

    private static volatile Object configuration;
    private static volatile WeakReference<ClassLoader> lastLoader = new WeakReference<>(null);

    private Mocks() {}

    /**
     * Gives this thread the configuration that Mockito made for the first, and would search the classpath for again.
     */
    public static void shareConfiguration() {
        Object perThread = Reflection.field(GlobalConfiguration.class, null, "GLOBAL_CONFIGURATION");
        if (configuration == null) {
            GlobalConfiguration.validate();
            configuration = Reflection.call(perThread, "get");
        } else {
            Reflection.call(perThread, "set", configuration);
        }
    }

    /** One that was cleared is no longer a mock. From Mockito 5.14 on it is disabled, and asking about it throws. */
    public static boolean isMock(Object value) {
        try {
            return ARE_POSSIBLE
                    && !Literals.isLiteral(value)
                    && !(value instanceof Class)
                    && Mockito.mockingDetails(value).isMock()
                    && settings(value) != null;
        } catch (RuntimeException disabled) {
            return false;
        }
    }

    /** A {@code MockedStatic}, a {@code MockedSingleton} or a {@code MockedConstruction}. */
    public static boolean isScoped(Object value) {
        return value != null && value.getClass().getName().startsWith("org.mockito.internal.Mocked");
    }

    public static boolean isSingletonScope(Object value) {
        return value != null && value.getClass().getName().endsWith(".MockedSingletonImpl");
    }

    /**
     * The mock that a variable holds: itself, the one behind a proxy, the class of a {@code MockedStatic}, the instance
     * of a {@code MockedSingleton}, or null.
     */
    public static Object mockIn(Object value) {
        if (value != null && value.getClass().getName().endsWith(".MockedStaticImpl")) {
            Object type = Reflection.call(Reflection.field(value, "control"), "getType");
            return type != null && Mockito.mockingDetails(type).isMock() ? type : null;
        }
        if (isSingletonScope(value)) {
            Object instance = Reflection.call(value, "getInstance");
            return isMock(instance) ? instance : null;
        }
        return isMock(value) ? behindProxy(value) : null;
    }

    /** Spring tells Mockito which mock one of its proxies stands for. Calls are reported as that one's. */
    public static Object behindProxy(Object mock) {
        Object resolvers = mock == null || mock instanceof Class
                ? null
                : Reflection.invoke(Plugins.class, null, "getMockResolvers");
        Object resolved = mock;
        for (Object resolver : resolvers instanceof List ? (List<?>) resolvers : List.of()) {
            resolved = Reflection.call(resolver, "resolve", resolved);
        }
        return resolved;
    }

    /**
     * Objenesis, by which {@code thenThrow(type)} makes its exception, remembers a class by its name. It would give a run
     * the namesake that another loader has. Mockito remembers each class that may be mocked, and so its loader, for ever.
     */
    public static void forgetClassesOfOtherLoaders(ClassLoader loader) {
        if (lastLoader.get() != loader) {
            lastLoader = new WeakReference<>(loader);
            Object cache = Reflection.field(Reflection.field(instantiator(), "objenesis"), "cache");
            if (cache instanceof Map) {
                ((Map<?, ?>) cache).clear();
            }
            clear("org.mockito.internal.MockitoCore", "MOCKABLE_CLASSES");
            clear("org.mockito.plugins.DoNotMockEnforcer$Cache", "MOCKABLE_TYPES");
        }
    }

    private static void clear(String className, String field) {
        Object set = Reflection.staticField(className, field);
        if (set instanceof Set) {
            ((Set<?>) set).clear();
        }
    }

    /** An instance as {@code thenThrow(type)} makes it. */
    public static Object instantiate(Class<?> type) {
        Object instance = Reflection.call(instantiator(), "newInstance", type);
        if (instance == null) {
            throw new IllegalArgumentException("Mockito cannot instantiate " + type.getName());
        }
        return instance;
    }

    public static MockCreationSettings<?> settings(Object mock) {
        return Mockito.mockingDetails(mock).getMockCreationSettings();
    }

    public static boolean runsRealCode(Object mock) {
        return settings(mock).getDefaultAnswer() == Mockito.CALLS_REAL_METHODS;
    }

    /** The live list of a mock's stubbings, newest first. */
    public static List<?> stubbed(Object mock) {
        Object stubbed = Reflection.field(container(mock), "stubbed");
        return stubbed instanceof List ? (List<?>) stubbed : new ArrayList<>();
    }

    public static void forgetLastCall(Object mock) {
        Reflection.call(Reflection.field(container(mock), "registeredInvocations"), "removeLast");
    }

    /** Lets the inline mock maker, which keeps its mocks alive, drop one. */
    public static void release(Object mock) {
        Reflection.call(Mockito.framework(), "clearInlineMock", mock);
    }

    /** The types on the way to it differ between versions. */
    private static Object instantiator() {
        Object provider = Reflection.invoke(Plugins.class, null, "getInstantiatorProvider");
        return Reflection.call(provider, "getInstantiator", (Object) null);
    }

    private static Object container(Object mock) {
        return Reflection.call(
                Reflection.call(Mockito.mockingDetails(mock), "getMockHandler"), "getInvocationContainer");
    }
}
