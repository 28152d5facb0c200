package dev.stubcoder.harness.frameworks;

import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;

/** Runs one test method, again and again, through the project's own test framework. */
public interface Framework {
    /** Hears the end of each invocation, and failures that belong to the class. */
    interface Listener {
        void passed();

        void failed(Throwable failure);

        void skipped(String reason);
    }

    void run(Listener listener);

    /** Runs the whole class of the method, once. */
    void runClass(ClassRun run);

    /** The class that {@link #runClass} runs. */
    Class<?> wholeClass();

    default void close() {}

    /** The framework that the method is written for. Only that one's classes are loaded. */
    static Framework of(Class<?> type, Method method) {
        // The method's own annotations come first: a class that is half migrated still has its old marks.
        List<String> marks = new ArrayList<>();
        addNames(method.getAnnotations(), marks);
        for (Class<?> parent = type; parent != null; parent = parent.getSuperclass()) {
            addNames(parent.getDeclaredAnnotations(), marks);
            marks.add(parent.getName());
        }
        for (String mark : marks) {
            if (mark.matches("org\\.junit\\.jupiter\\..*Test(Template)?")) {
                break;
            } else if (mark.matches("org\\.junit\\.(Test|.*\\.Theory)|junit\\.framework\\.TestCase")) {
                return new JUnit4(type, method);
            } else if (mark.equals("org.testng.annotations.Test")) {
                return new TestNg(type, method);
            }
        }
        return new Jupiter(type, method);
    }

    /** Runs every test of a JUnit 4 class, with no filter. */
    static Framework ofWholeClass(Class<?> type) {
        return new JUnit4(type, null);
    }

    private static void addNames(Annotation[] annotations, List<String> names) {
        for (Annotation annotation : annotations) {
            names.add(annotation.annotationType().getName());
        }
    }
}
