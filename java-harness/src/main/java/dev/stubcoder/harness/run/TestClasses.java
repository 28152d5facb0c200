package dev.stubcoder.harness.run;

import dev.stubcoder.harness.classloading.ProjectLoader;
import dev.stubcoder.harness.classloading.ProjectLoaders;
import dev.stubcoder.harness.frameworks.Framework;
import dev.stubcoder.harness.mockito.Mocks;
import dev.stubcoder.harness.protocol.Request;
import dev.stubcoder.harness.types.Access;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.TimeZone;
import java.util.stream.Stream;

/** A test file's classes in a class loader of their own. Closing it undoes what its tests did to the JVM's settings. */
final class TestClasses implements AutoCloseable {
    /** A singleton may hold the mocks of an earlier run, so they are released only this many runs later. */
    private static final int MOCK_GENERATIONS = 40;

    final ProjectLoader loader;
    final Access access;

    private final Properties properties = (Properties) System.getProperties().clone();
    private final Locale locale = Locale.getDefault();
    private final TimeZone zone = TimeZone.getDefault();
    private final Map<String, Framework> frameworks = new HashMap<>();
    private final Deque<List<Object>> mocks = new ArrayDeque<>();
    private final List<Object> firstMocks = new ArrayList<>();
    private boolean ran;

    TestClasses(Request.OnTests request, boolean instrumented) {
        loader = ProjectLoaders.open(request, instrumented);
        access = new Access(request.className);
    }

    /** Runs {@code package.Class#method/parameters}, where the last is their number. */
    void run(String test, Framework.Listener listener) {
        Framework framework = frameworks.computeIfAbsent(test, this::frameworkOf);
        if (framework != null) {
            framework.run(listener);
        }
    }

    private Framework frameworkOf(String test) {
        Class<?> type = classOf(test);
        return Stream.<Class<?>>iterate(type, Objects::nonNull, Class::getSuperclass)
                .flatMap(owner -> Arrays.stream(owner.getDeclaredMethods()))
                .filter(method -> test.endsWith("#" + method.getName() + "/" + method.getParameterCount())
                        && !method.isSynthetic())
                .max(Comparator.comparingInt(method -> method.getAnnotations().length))
                .map(method -> Framework.of(type, method))
                .orElse(null);
    }

    Class<?> classOf(String test) {
        try {
            return Class.forName(test.substring(0, test.indexOf('#')), false, loader);
        } catch (ClassNotFoundException missing) {
            throw new IllegalStateException(missing);
        }
    }

    /** The first run's mocks stay to the end: static fields and application contexts hold some of them. */
    void retire(Collection<Object> madeInRun) {
        if (ran) {
            mocks.add(new ArrayList<>(madeInRun));
        } else {
            firstMocks.addAll(madeInRun);
        }
        ran = true;
        if (mocks.size() > MOCK_GENERATIONS) {
            mocks.remove().forEach(Mocks::release);
        }
    }

    boolean hasRun() {
        return ran;
    }

    @Override
    public void close() {
        frameworks.values().forEach(Framework::close);
        loader.retire();
        mocks.forEach(generation -> generation.forEach(Mocks::release));
        if (!loader.isLayered()) {
            firstMocks.forEach(Mocks::release);
        }
        System.getProperties().keySet().retainAll(properties.keySet());
        System.getProperties().putAll(properties);
        Locale.setDefault(locale);
        TimeZone.setDefault(zone);
    }
}
