package dev.stubcoder.harness.guard;

import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The files in which nothing of the user's can be lost: the worker's temp folder, and what this request created. */
final class OwnFiles {
    private final Path tempFolder;
    private final Set<Path> created = ConcurrentHashMap.newKeySet();

    OwnFiles(Path tempFolder) {
        this.tempFolder = Locations.content(tempFolder);
    }

    boolean has(Path realPath) {
        return realPath.startsWith(tempFolder) && !realPath.equals(tempFolder) || created.contains(realPath);
    }

    /** Whether a URL or an argument names something in the temp folder. The worker's folder has a random name. */
    boolean areNamedIn(String text) {
        return text.contains(tempFolder.getParent().getFileName().toString());
    }

    /** The text without the random parts of a temporary name, if it has one. */
    String steady(String text) {
        return areNamedIn(text) ? Effect.steady(text) : text;
    }

    void add(Path realPath) {
        created.add(realPath);
    }

    void forget() {
        created.clear();
    }
}
