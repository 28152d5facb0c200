package dev.stubcoder.harness.frameworks;

import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.Stream;

/** Runs tests as a build does: all those of a class together, in the order that their framework gives them. */
public final class ClassRun {
    private final Set<String> started = ConcurrentHashMap.newKeySet();
    private final Set<String> ended = ConcurrentHashMap.newKeySet();
    private final Map<String, Throwable> failures = new ConcurrentSkipListMap<>();

    /** Runs the class of a test, unless it has run in that test's framework. */
    public void include(Class<?> type, String method) {
        if (hasEnded(key(type.getName(), method))) {
            return;
        }
        Stream.<Class<?>>iterate(type, Objects::nonNull, Class::getSuperclass)
                .flatMap(owner -> Arrays.stream(owner.getDeclaredMethods()))
                .filter(declared -> declared.getName().equals(method))
                .max(Comparator.comparingInt(declared -> declared.getAnnotations().length))
                .ifPresent(test -> run(type, test));
    }

    /** Whether any invocation of {@code package.Class#method} passed or failed. */
    public boolean hasEnded(String test) {
        return ended.contains(test);
    }

    /** The first of each test. That of a class itself, such as in its last tear-down, is under the class's name. */
    public Map<String, Throwable> failures() {
        return failures;
    }

    /** {@code failure} is null if the invocation passed. */
    void ended(String type, String method, Throwable failure) {
        ended.add(key(type, method));
        if (failure != null) {
            failures.putIfAbsent(key(type, method), failure);
        }
    }

    void classFailed(String type, Throwable failure) {
        failures.putIfAbsent(type, failure);
    }

    private void run(Class<?> type, Method test) {
        Framework framework = Framework.of(type, test);
        try {
            if (started.add(
                    framework.getClass().getName() + framework.wholeClass().getName())) {
                framework.runClass(this);
            }
        } finally {
            framework.close();
        }
    }

    private static String key(String type, String method) {
        return type + "#" + method;
    }
}
