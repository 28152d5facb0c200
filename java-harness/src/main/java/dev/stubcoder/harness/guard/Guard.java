package dev.stubcoder.harness.guard;

import dev.stubcoder.harness.guard.Effect.Kind;
import dev.stubcoder.harness.guard.Policy.Mode;
import dev.stubcoder.harness.jdk.Bridge;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;

/**
 * Keeps code that runs on invented values or with a planted fault from changing files and databases, starting
 * processes, reaching the network or ending the JVM. It guards against accidents and is no sandbox.
 */
public final class Guard {
    private static final int MAX_RECORDED = 20;

    // Taken early, because a test may mock Runtime's static methods.
    private static final Runtime RUNTIME = Runtime.getRuntime();

    private static final ThreadLocal<Boolean> UNGUARDED = new ThreadLocal<>();
    private static final Set<String> STOPPED = new LinkedHashSet<>();
    private static final AtomicReference<String> STORE = new AtomicReference<>();
    private static final AtomicReference<Integer> EXIT_STATUS = new AtomicReference<>();
    private static final OwnFiles OWN = new OwnFiles(WorkerFolder.TEMP);
    private static final OpenStores OPEN = new OpenStores();
    private static final UndoLog UNDO = new UndoLog(WorkerFolder.UNDO);

    /** Null until the first test. */
    private static volatile Policy policy;

    private static volatile boolean trustsCandidates;
    private static volatile boolean enforcing;
    private static volatile boolean isAltered;

    private Guard() {}

    /** Hooks the JDK and the JDBC drivers. Until {@link #configure} is called, only attempts to exit are stopped. */
    public static void install(Instrumentation instrumentation) {
        try {
            Bridge.define(instrumentation);
            Bridge.set(Bridge.LISTENER, new Listener());
            new HookWeaver().install(instrumentation);
        } catch (ReflectiveOperationException | UnmodifiableClassException | RuntimeException e) {
            throw new IllegalStateException("The side-effect guard does not work on JDK " + Runtime.version(), e);
        }
        if (DriverWeaver.isNeeded()) {
            instrumentation.addTransformer(new DriverWeaver());
        }
    }

    /** Begins the work on a test, and forgets what was learned and recorded. The mode stays as it was. */
    public static void configure(Path projectRoot, Path buildFolder, boolean allowSideEffects) {
        List<Path> shared =
                List.of(Locations.content(WorkerFolder.PATH.getParent()), Locations.content(Locations.parse("/tmp")));
        policy = new Policy(OWN, UNDO, shared, Locations.content(projectRoot), Locations.content(buildFolder));
        trustsCandidates = allowSideEffects;
        beginRun(false);
    }

    /** From now on effects, on any thread, are allowed and remembered. */
    public static void learn() {
        enforcing = false;
    }

    /** From now on effects that were not learned, on any thread, throw and are recorded. */
    public static void enforce() {
        enforcing = true;
    }

    /** A run is altered if it has a planted fault or another clock. */
    public static void beginRun(boolean altered) {
        isAltered = altered;
        drain();
        drainStore();
        drainExit();
    }

    /** Puts back the files that the run changed. */
    public static void endRun() {
        undo(false);
    }

    /** Removes the files that candidates created. They stay until then, since a library may count on them. */
    public static void endRequest() {
        undo(true);
        OWN.forget();
    }

    /** What was stopped since the last call, as phrases for the user, even if the exception was swallowed. */
    public static List<String> drain() {
        synchronized (STOPPED) {
            List<String> phrases = new ArrayList<>(STOPPED);
            STOPPED.clear();
            return phrases;
        }
    }

    /** The first thing that was done to a store of the user's since the last call, as a phrase; or null. */
    public static String drainStore() {
        String phrase = STORE.getAndSet(null);
        return phrase == null ? OPEN.any() : phrase;
    }

    /** Whether this JVM has a file of the user's open, and so should serve no other request. */
    public static boolean holdsStore() {
        return OPEN.any() != null;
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

    /** Tidies up, and really ends the JVM, without running shutdown hooks. */
    public static void halt(int status) {
        UNGUARDED.set(true);
        try {
            // A run may still be under way.
            enforcing = true;
            isAltered = true;
            endRequest();
            WorkerFolder.remove(WorkerFolder.PATH);
        } finally {
            RUNTIME.halt(status);
        }
    }

    /** Throws if one of the effects is stopped. */
    static void judge(Effects effects) {
        Policy current = policy;
        if (current == null || UNGUARDED.get() != null) {
            return;
        }
        // Judging may itself reach a hooked method.
        UNGUARDED.set(true);
        try {
            Mode guarded = isAltered ? Mode.ALTERED : trustsCandidates ? Mode.AS_WRITTEN : Mode.CANDIDATE;
            Mode mode = enforcing ? guarded : Mode.AS_WRITTEN;
            for (Effect effect : effects.given(OWN)) {
                enact(current.rule(effect, mode), effect);
            }
        } catch (SQLException closed) {
            // The driver is about to refuse the statement for the same reason.
            return;
        } finally {
            UNGUARDED.set(null);
        }
    }

    private static void enact(Policy.Ruling ruling, Effect effect) {
        if (ruling == Policy.Ruling.TOUCHES_STORE) {
            STORE.compareAndSet(null, effect.phrase);
            if (effect.kind == Kind.APPEND || effect.kind == Kind.OVERWRITE || effect.kind == Kind.UPDATE) {
                OPEN.noteOpening(effect.phrase);
            }
        } else if (ruling != Policy.Ruling.ALLOWED) {
            synchronized (STOPPED) {
                if (ruling == Policy.Ruling.STOPPED && STOPPED.size() < MAX_RECORDED) {
                    STOPPED.add(effect.phrase);
                }
            }
            throw new SecurityException("StubCoder stopped " + effect.phrase);
        }
    }

    private static void undo(boolean creationsToo) {
        Boolean outer = UNGUARDED.get();
        UNGUARDED.set(true);
        try {
            UNDO.restoreChanged();
            if (creationsToo) {
                UNDO.removeCreated();
            }
        } catch (IOException e) {
            throw new UncheckedIOException("a file that a run changed could not be put back", e);
        } finally {
            UNGUARDED.set(outer);
        }
    }

    interface Effects {
        List<Effect> given(OwnFiles own) throws SQLException;
    }

    /** Called by every hooked method of the JDK, before it does anything. */
    private static final class Listener implements BiConsumer<String, Object[]> {
        @Override
        public void accept(String name, Object[] operands) {
            Operation operation = UNGUARDED.get() == null ? Operation.valueOf(name) : null;
            if (operation == Operation.EXIT) {
                EXIT_STATUS.compareAndSet(null, (Integer) operands[0]);
                throw new ExitStopped((Integer) operands[0]);
            } else if (operation == Operation.LISTEN) {
                OwnPorts.note(operands[0]);
            } else if (operation == Operation.OPENED) {
                OPEN.noteHandle(operands[0]);
            } else if (operation != null && policy != null) {
                // A copy or a move overwrites a file, and leaves no handle.
                OPEN.noteOpening(null);
                judge(own -> operation.effects(operands, own));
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
