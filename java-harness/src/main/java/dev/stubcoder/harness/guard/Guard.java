package dev.stubcoder.harness.guard;

import java.lang.instrument.Instrumentation;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;

/**
 * Keeps code that runs on invented values from changing files, starting processes, reaching the network or ending
 * the JVM. It guards against accidents and is no sandbox.
 */
public final class Guard {
    private static final int MAX_RECORDED = 20;

    // Taken early, because a test may mock Runtime's static methods or change the property.
    private static final Runtime RUNTIME = Runtime.getRuntime();
    private static final String TEMP_FOLDER = System.getProperty("java.io.tmpdir");

    private static final ThreadLocal<Boolean> UNGUARDED = new ThreadLocal<>();
    private static final Set<String> STOPPED = new LinkedHashSet<>();
    private static final AtomicReference<Integer> EXIT_STATUS = new AtomicReference<>();

    /** Null while side effects are allowed. */
    private static volatile Policy policy;

    private static volatile boolean enforcing;

    private Guard() {}

    /** Hooks the JDK. Until {@link #configure} is called, only attempts to exit are stopped. */
    public static void install(Instrumentation instrumentation) {
        HookWeaver.install(instrumentation, new Listener());
    }

    /** Begins a request, and forgets what was learned and recorded. The mode stays as it was. */
    public static void configure(Path projectRoot, Path buildFolder, boolean allowSideEffects) {
        policy = allowSideEffects ? null : new Policy(Locations.parse(TEMP_FOLDER), projectRoot, buildFolder);
        drain();
        drainExit();
    }

    /** From now on effects, on any thread, are allowed and remembered. */
    public static void learn() {
        enforcing = false;
    }

    /** From now on effects that were not learned, on any thread, throw and are recorded. */
    public static void enforce() {
        enforcing = true;
    }

    /** What was stopped since the last call, as phrases for the user, even if the exception was swallowed. */
    public static List<String> drain() {
        synchronized (STOPPED) {
            List<String> phrases = new ArrayList<>(STOPPED);
            STOPPED.clear();
            return phrases;
        }
    }

    /** The status of the first attempt to exit since the last call. */
    public static OptionalInt drainExit() {
        Integer status = EXIT_STATUS.getAndSet(null);
        return status == null ? OptionalInt.empty() : OptionalInt.of(status);
    }

    /** Runs the harness's own work. Only this thread is exempt, not those that it starts. */
    public static <T> T unguarded(Callable<T> work) throws Exception {
        Boolean outer = UNGUARDED.get();
        UNGUARDED.set(true);
        try {
            return work.call();
        } finally {
            UNGUARDED.set(outer);
        }
    }

    /** Really ends the JVM, without running shutdown hooks. */
    public static void halt(int status) {
        UNGUARDED.set(true);
        RUNTIME.halt(status);
    }

    private static void judge(Operation operation, Object[] operands) {
        if (operation == Operation.EXIT) {
            EXIT_STATUS.compareAndSet(null, (Integer) operands[0]);
            throw new ExitStopped((Integer) operands[0]);
        }
        Policy current = policy;
        if (current == null) {
            return;
        }
        for (Effect effect : operation.effects(operands)) {
            if (!enforcing) {
                current.learn(effect);
            } else if (!current.allows(effect)) {
                record(effect.phrase);
                throw new SecurityException("StubCoder stopped " + effect.phrase);
            }
        }
    }

    private static void record(String phrase) {
        synchronized (STOPPED) {
            if (STOPPED.size() < MAX_RECORDED) {
                STOPPED.add(phrase);
            }
        }
    }

    /** Called by every hooked method of the JDK, before it does anything. */
    private static final class Listener implements BiConsumer<String, Object[]> {
        @Override
        public void accept(String operation, Object[] operands) {
            if (UNGUARDED.get() != null) {
                return;
            }
            // Judging may itself reach a hooked method.
            UNGUARDED.set(true);
            try {
                judge(Operation.valueOf(operation), operands);
            } finally {
                UNGUARDED.set(null);
            }
        }
    }

    /** An error, so that code which catches exceptions does not carry on past its exit. */
    private static final class ExitStopped extends Error {
        private static final long serialVersionUID = 1;

        ExitStopped(int status) {
            super("StubCoder stopped System.exit(" + status + ")");
        }
    }
}
