package dev.stubcoder.harness.run;

import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;

/** Runs one test method through the project's own test framework. */
interface Framework {
    /** Hears the end of each invocation, and failures that belong to the class. */
    interface Listener {
        void passed();

        void failed(Throwable failure);

        void skipped(String reason);
    }

    void run(Class<?> type, Method method, Listener listener);

    /** The framework that the method is written for. Only that one's classes are loaded. */
    static Framework of(Class<?> type, Method method) {
        List<String> marks = new ArrayList<>();
        for (Annotation annotation : method.getAnnotations()) {
            marks.add(annotation.annotationType().getName());
        }
        for (Class<?> parent = type; parent != null; parent = parent.getSuperclass()) {
            marks.add(parent.getName());
        }
        if (marks.contains("org.junit.Test") || marks.contains("junit.framework.TestCase")) {
            return new JUnit4();
        }
        return marks.contains("org.testng.annotations.Test") ? new TestNg() : new Jupiter();
    }
}
