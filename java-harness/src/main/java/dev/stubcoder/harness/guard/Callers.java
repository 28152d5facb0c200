package dev.stubcoder.harness.guard;

import dev.stubcoder.harness.classloading.ProjectLoader;
import java.lang.StackWalker.StackFrame;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * Tells from the stack on whose behalf an effect happens. For a library, only the nearest caller outside the JDK counts,
 * so a toString method that an appender calls gains nothing from it.
 */
public final class Callers {
    private static final StackWalker STACK = StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);

    private static final List<String> LOGGING = List.of(
            "java.util.logging.FileHandler", "ch.qos.logback.", "org.apache.log4j.", "org.apache.logging.log4j.");

    /** Mockito's inline mock maker gets its instrumentation this way, often through a second JVM. */
    private static final List<String> ATTACHING = List.of("net.bytebuddy.agent.", "sun.tools.attach.");

    private Callers() {}

    static boolean areLogging() {
        return nearest(LOGGING).filter(type -> belongsTo(type, LOGGING)).isPresent();
    }

    static boolean areAttachingAnAgent() {
        return nearest(ATTACHING).filter(type -> belongsTo(type, ATTACHING)).isPresent();
    }

    static boolean areDriver() {
        return nearest(List.of())
                .filter(type -> DriverWeaver.isOfDriver(type.getProtectionDomain()))
                .isPresent();
    }

    /** The JDK connects both kinds of socket through one method. */
    static boolean useDatagrams() {
        return STACK.walk(frames -> frames.takeWhile(frame -> isPlumbing(frame.getDeclaringClass()))
                .anyMatch(frame -> frame.getClassName().contains("Datagram")));
    }

    /** Whether the thread works for classes that an earlier search or proof loaded, and left running. */
    static boolean areLeftOver() {
        return STACK.walk(
                        frames -> frames.map(frame -> frame.getDeclaringClass().getClassLoader())
                                .filter(ProjectLoader.class::isInstance)
                                .reduce((inner, outer) -> outer))
                .filter(loader -> ((ProjectLoader) loader).isRetired())
                .isPresent();
    }

    /** The test's own lines are left out, since its stubs move them. */
    public static List<String> productionLines() {
        return STACK.walk(frames -> frames.filter(Callers::isProduction)
                .map(frame -> frame.getClassName() + ":" + frame.getLineNumber())
                .distinct()
                .collect(Collectors.toList()));
    }

    private static boolean isProduction(StackFrame frame) {
        ClassLoader loader = frame.getDeclaringClass().getClassLoader();
        return loader instanceof ProjectLoader && ((ProjectLoader) loader).isProduction(frame.getClassName());
    }

    private static Optional<Class<?>> nearest(List<String> libraries) {
        return STACK.walk(frames -> frames.<Class<?>>map(StackFrame::getDeclaringClass)
                .filter(type -> belongsTo(type, libraries) || !isPlumbing(type))
                .findFirst());
    }

    /** The name may have any prefix, since these libraries are often shaded. */
    private static boolean belongsTo(Class<?> type, List<String> libraries) {
        return libraries.stream().anyMatch(type.getName()::contains);
    }

    private static boolean isPlumbing(Class<?> type) {
        return type.getClassLoader() == null
                || type.getPackageName().equals(Callers.class.getPackageName())
                        && type.getProtectionDomain() == Callers.class.getProtectionDomain();
    }
}
