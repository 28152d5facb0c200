package dev.stubcoder.harness.failures;

import java.util.Arrays;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Set;

/** Tells the exceptions that code means to throw from those that happen to it. */
public final class Crashes {
    private static final List<Class<?>> OF_THE_JVM = List.of(
            NullPointerException.class,
            IndexOutOfBoundsException.class,
            ClassCastException.class,
            ArithmeticException.class,
            NegativeArraySizeException.class,
            ArrayStoreException.class);
    /** The simple names of the classes whose job is to refuse an argument or a state. */
    private static final Set<String> PRECONDITIONS = Set.of("Assert", "Preconditions", "Validate", "Args", "Asserts");

    private static final int MAX_CAUSES = 8;

    private Crashes() {}

    /** The project's own code made it, or had a precondition make it, and no crash is among its causes. */
    public static boolean isDeliberate(Throwable thrown, ClassLoader project) {
        Throwable cause = thrown;
        for (int depth = 0; cause != null && depth < MAX_CAUSES; depth++, cause = cause.getCause()) {
            Throwable link = cause;
            if (link instanceof Error || OF_THE_JVM.stream().anyMatch(crash -> crash.isInstance(link))) {
                return false;
            }
        }
        // Without a supplier, `orElseThrow` is no more than `get`.
        boolean isSupplied = thrown.getClass() != NoSuchElementException.class;
        return Arrays.stream(thrown.getStackTrace())
                .dropWhile(it ->
                        isPrecondition(it) || isSupplied && it.getMethodName().equals("orElseThrow"))
                .limit(1)
                .anyMatch(it -> isOwn(it.getClassName(), project));
    }

    private static boolean isPrecondition(StackTraceElement frame) {
        return PRECONDITIONS.contains(
                frame.getClassName().substring(frame.getClassName().lastIndexOf('.') + 1));
    }

    private static boolean isOwn(String className, ClassLoader project) {
        try {
            return !className.contains("$Mockito")
                    && Class.forName(className, false, project).getClassLoader() == project;
        } catch (ClassNotFoundException | LinkageError generated) {
            return false;
        }
    }
}
