package dev.stubcoder.harness.frameworks;

import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** Runs tests as a build does: all those of a class together, in the order that their framework gives them. */
public final class ClassRun {
    /** By class and method. A test with several invocations passes if all do. */
    private final Map<String, Boolean> outcomes = new ConcurrentHashMap<>();

    private volatile boolean hasClassFailed;

    /** Runs the class of a test, unless that test has run. */
    public void include(Class<?> type, String method) {
        if (outcomes.containsKey(key(type.getName(), method))) {
            return;
        }
        Stream.<Class<?>>iterate(type, Objects::nonNull, Class::getSuperclass)
                .flatMap(owner -> Arrays.stream(owner.getDeclaredMethods()))
                .filter(declared -> declared.getName().equals(method))
                .max(Comparator.comparingInt(declared -> declared.getAnnotations().length))
                .ifPresent(test -> run(type, test));
        outcomes.putIfAbsent(key(type.getName(), method), false);
    }

    /** A failure of a class itself, such as in its last tear-down, may be the fault of any test. */
    public boolean passed(Class<?> type, String method) {
        return !hasClassFailed && outcomes.getOrDefault(key(type.getName(), method), false);
    }

    void ended(String type, String method, boolean passed) {
        outcomes.merge(key(type, method), passed, Boolean::logicalAnd);
    }

    void classFailed() {
        hasClassFailed = true;
    }

    private void run(Class<?> type, Method test) {
        Framework framework = Framework.of(type, test);
        try {
            framework.runClass(this);
        } finally {
            framework.close();
        }
    }

    private static String key(String type, String method) {
        return type + "#" + method;
    }
}
