package dev.stubcoder.harness.guard;

import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.spi.FileSystemProvider;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Takes back what runs did to files. Each entry is also on disk, where the server finds it if the JVM is killed:
 * {@code N.path} names the file, and {@code N.copy} is its content unless it is new.
 */
final class UndoLog {
    /** A larger file would be copied twice in every run. */
    private static final long MAX_COPY = 16L << 20;

    private final Path folder;
    /** Not the static methods of Files, which the test on this thread may have mocked. */
    private final FileSystemProvider files;

    private final Map<Path, Integer> changed = new LinkedHashMap<>();
    private final Deque<Map.Entry<Path, Integer>> created = new ArrayDeque<>();
    private int entries;

    UndoLog(Path folder) {
        this.folder = folder;
        files = folder.getFileSystem().provider();
    }

    synchronized void noteCreation(Path file) {
        try {
            created.push(Map.entry(file, name(file, entries++)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Returns false if the file could not be put back: it is too large, unreadable, or no plain file. */
    synchronized boolean backUp(Path file) {
        BasicFileAttributes attributes = Locations.attributes(file);
        try {
            if (!changed.containsKey(file)
                    && attributes != null
                    && attributes.isRegularFile()
                    && attributes.size() <= MAX_COPY) {
                int entry = entries++;
                files.copy(file, part(entry, "copy"), COPY_ATTRIBUTES);
                changed.put(file, name(file, entry));
            }
        } catch (IOException unreadable) {
            return false;
        }
        return changed.containsKey(file);
    }

    synchronized void restoreChanged() throws IOException {
        for (Map.Entry<Path, Integer> entry : changed.entrySet()) {
            restore(part(entry.getValue(), "copy"), entry.getKey());
            files.delete(part(entry.getValue(), "path"));
            files.delete(part(entry.getValue(), "copy"));
        }
        changed.clear();
    }

    synchronized void removeCreated() throws IOException {
        while (!created.isEmpty()) {
            Map.Entry<Path, Integer> entry = created.pop();
            files.delete(part(entry.getValue(), "path"));
            try {
                if (Locations.exists(entry.getKey())) {
                    files.delete(entry.getKey());
                }
            } catch (DirectoryNotEmptyException inUse) {
                // Someone else has put a file there.
                continue;
            }
        }
    }

    /** In place, so that the file keeps its links and its owner. */
    private void restore(Path copy, Path file) throws IOException {
        if (!Locations.exists(file)) {
            files.copy(copy, file, COPY_ATTRIBUTES);
            return;
        }
        try (InputStream in = files.newInputStream(copy);
                OutputStream out = files.newOutputStream(file)) {
            in.transferTo(out);
        }
        files.getFileAttributeView(file, BasicFileAttributeView.class)
                .setTimes(Locations.attributes(copy).lastModifiedTime(), null, null);
    }

    private int name(Path file, int entry) throws IOException {
        try (OutputStream out = files.newOutputStream(part(entry, "path"))) {
            out.write(file.toString().getBytes(StandardCharsets.UTF_8));
        }
        return entry;
    }

    private Path part(int entry, String suffix) {
        return folder.resolve(entry + "." + suffix);
    }
}
