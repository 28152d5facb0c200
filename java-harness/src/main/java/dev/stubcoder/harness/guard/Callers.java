package dev.stubcoder.harness.guard;

import java.util.List;
import java.util.Optional;

/**
 * Tells from the stack on whose behalf an effect happens. Only the nearest caller outside the JDK counts, so a
 * toString method that an appender calls gains nothing from it.
 */
final class Callers {
    private static final StackWalker STACK = StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);

    private static final List<String> LOGGING = List.of(
            "java.util.logging.FileHandler", "ch.qos.logback.", "org.apache.log4j.", "org.apache.logging.log4j.");

    /** Mockito's inline mock maker gets its instrumentation this way, often through a second JVM. */
    private static final List<String> ATTACHING = List.of("net.bytebuddy.agent.", "sun.tools.attach.");

    private Callers() {}

    static boolean areLogging() {
        return nearestIsOneOf(LOGGING);
    }

    static boolean areAttachingAnAgent() {
        return nearestIsOneOf(ATTACHING);
    }

    private static boolean nearestIsOneOf(List<String> libraries) {
        Optional<Class<?>> nearest =
                STACK.walk(frames -> frames.<Class<?>>map(StackWalker.StackFrame::getDeclaringClass)
                        .filter(type -> belongsTo(type, libraries) || !isPlumbing(type))
                        .findFirst());
        return nearest.isPresent() && belongsTo(nearest.get(), libraries);
    }

    /** The name may have any prefix, since these libraries are often shaded. */
    private static boolean belongsTo(Class<?> type, List<String> libraries) {
        return libraries.stream().anyMatch(type.getName()::contains);
    }

    private static boolean isPlumbing(Class<?> type) {
        return type.getClassLoader() == null
                || type == Callers.class
                || type == Policy.class
                || type.getNestHost() == Guard.class;
    }
}
