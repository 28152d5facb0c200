package dev.stubcoder.harness.guard;

import java.nio.file.Path;
import java.util.Collections;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Which effects one request allows: those on scratch files, those that were learned, and those of exempt callers. */
final class Policy {
    private final Path tempFolder;
    private final Path projectRoot;
    private final Path buildFolder;
    private final Set<String> learned = ConcurrentHashMap.newKeySet();

    Policy(Path tempFolder, Path projectRoot, Path buildFolder) {
        this.tempFolder = Locations.content(tempFolder);
        this.projectRoot = Locations.content(projectRoot);
        this.buildFolder = Locations.content(buildFolder);
    }

    void learn(Effect effect) {
        if (effect.file == null || !isScratch(effect.file)) {
            learned.addAll(effect.targets);
        }
    }

    boolean allows(Effect effect) {
        if (!Collections.disjoint(learned, effect.targets)) {
            return true;
        }
        if (effect.file != null && (isScratch(effect.file) || Callers.areLogging())) {
            return true;
        }
        return Callers.areAttachingAnAgent();
    }

    private boolean isScratch(Path file) {
        if (file.startsWith(buildFolder)) {
            return true;
        }
        // Renaming a folder above the project would take the project with it.
        if (!isInside(file, tempFolder) || projectRoot.startsWith(file)) {
            return false;
        }
        return !file.startsWith(projectRoot) || isInside(tempFolder, projectRoot);
    }

    private static boolean isInside(Path file, Path folder) {
        return file.startsWith(folder) && !file.equals(folder);
    }
}
