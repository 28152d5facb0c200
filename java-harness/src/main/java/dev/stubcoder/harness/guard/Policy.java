package dev.stubcoder.harness.guard;

import dev.stubcoder.harness.guard.Effect.Kind;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Decides on each effect, so that a run has no lasting one that the test as written does not have. */
final class Policy {
    /** What kind of run is under way. */
    enum Mode {
        /** The test as the user wrote it, or a candidate for which the user allows side effects. What it does is learned. */
        AS_WRITTEN,
        /** With stubs of ours. It may do again what was learned. */
        CANDIDATE,
        /** With other code or another clock. The same operation may then carry anything, so it may touch no store. */
        ALTERED
    }

    enum Ruling {
        ALLOWED,
        /** Allowed, and it reads or changes a file, a database or a service of the user's. */
        TOUCHES_STORE,
        STOPPED,
        /** Stopped, by no fault of the run. */
        IGNORED
    }

    private final OwnFiles own;
    private final UndoLog undo;
    private final List<Path> sharedTempFolders;
    private final Path projectRoot;
    private final Path buildFolder;
    private final Set<String> learned = ConcurrentHashMap.newKeySet();

    /** The folders are real paths. */
    Policy(OwnFiles own, UndoLog undo, List<Path> sharedTempFolders, Path projectRoot, Path buildFolder) {
        this.own = own;
        this.undo = undo;
        this.sharedTempFolders = sharedTempFolders;
        this.projectRoot = projectRoot;
        this.buildFolder = buildFolder;
    }

    /** Also prepares to take the effect back, where it will. */
    Ruling rule(Effect effect, Mode mode) {
        if (effect.file != null && own.has(effect.file) || Callers.areAttachingAnAgent()) {
            return Ruling.ALLOWED;
        } else if (Callers.areLeftOver()) {
            return Ruling.IGNORED;
        }
        boolean isLog = effect.file != null && Callers.areLogging();
        if (mode == Mode.AS_WRITTEN) {
            learn(effect);
            if (effect.kind == Kind.CREATE) {
                own.add(effect.file);
            }
            return isLog || !isOnStore(effect) ? Ruling.ALLOWED : Ruling.TOUCHES_STORE;
        } else if (effect.kind == Kind.CREATE) {
            return create(effect, isLog);
        } else if (isLog) {
            // A log grows, but the volume of a search does not roll the old ones away.
            return effect.kind == Kind.APPEND || wasLearned(effect) ? Ruling.ALLOWED : Ruling.IGNORED;
        }
        boolean isRestored = effect.kind == Kind.OVERWRITE || effect.kind == Kind.DELETE;
        if (isBuildOutput(effect) && (isRestored || effect.kind == Kind.APPEND) && undo.backUp(effect.file)) {
            return Ruling.ALLOWED;
        } else if (effect.kind != Kind.QUERY && !wasLearned(effect)) {
            return Ruling.STOPPED;
        } else if (!isOnStore(effect)) {
            return Ruling.ALLOWED;
        }
        boolean isSafe = mode == Mode.CANDIDATE && (effect.kind != Kind.OVERWRITE || undo.backUp(effect.file));
        return isSafe ? Ruling.TOUCHES_STORE : Ruling.STOPPED;
    }

    private Ruling create(Effect effect, boolean isLog) {
        Path file = effect.file;
        boolean isInTempFolder =
                !file.startsWith(projectRoot) && sharedTempFolders.stream().anyMatch(file::startsWith);
        if (!isLog && !isInTempFolder && !isBuildOutput(effect) && !own.has(file.getParent()) && !wasLearned(effect)) {
            return Ruling.STOPPED;
        }
        undo.noteCreation(file);
        own.add(file);
        return Ruling.ALLOWED;
    }

    private boolean isBuildOutput(Effect effect) {
        return effect.file != null && effect.file.startsWith(buildFolder);
    }

    /** A database in the build folder is one all the same, since what is written to it is not seen. */
    private boolean isOnStore(Effect effect) {
        return effect.kind != Kind.REACH
                && effect.kind != Kind.CREATE
                && (effect.kind == Kind.UPDATE || !isBuildOutput(effect));
    }

    private void learn(Effect effect) {
        effect.targets.forEach(target -> learned.add(effect.kind + " " + target));
        if (effect.file != null) {
            // The file may be gone when the same code runs again, and making it anew loses nothing.
            learned.add(Kind.CREATE + " " + Effect.steady(effect.file.toString()));
        }
    }

    private boolean wasLearned(Effect effect) {
        return effect.targets.stream().anyMatch(target -> learned.contains(effect.kind + " " + target));
    }
}
