package dev.stubcoder.harness.guard;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;

/**
 * The folder that the server made for this worker, with the tests' temp folder and the undo log in it. Whichever of the
 * two ends last removes it. If both are killed, the next worker does.
 */
public final class WorkerFolder {
    static final Path PATH = Path.of(System.getProperty("stubcoder.scratch"));
    static final Path TEMP = PATH.resolve("temp");
    static final Path UNDO = PATH.resolve("undo");

    private static final String LOCK = "alive";

    /** Held until the process ends, however it does. */
    private static FileChannel lock;

    private WorkerFolder() {}

    /** Marks this folder as in use, and removes those beside it whose workers are gone. */
    public static void claim() throws Exception {
        Guard.unguarded(() -> {
            // Under its final name it is never without its lock.
            Path pending = PATH.resolve(LOCK + ".new");
            lock = FileChannel.open(pending, CREATE_NEW, WRITE);
            lock.lock();
            Files.move(pending, PATH.resolve(LOCK));
            try (DirectoryStream<Path> folders = Files.newDirectoryStream(PATH.getParent(), "stubcoder-worker*")) {
                for (Path folder : folders) {
                    if (!folder.equals(PATH) && isAbandoned(folder)) {
                        remove(folder);
                    }
                }
            }
            return null;
        });
    }

    /** One that holds the copy of a user's file stays, since that may be the only copy. */
    private static boolean isAbandoned(Path folder) {
        try (FileChannel other = FileChannel.open(folder.resolve(LOCK), WRITE);
                DirectoryStream<Path> copies = Files.newDirectoryStream(folder.resolve(UNDO.getFileName()), "*.copy")) {
            return Files.getOwner(folder, NOFOLLOW_LINKS).equals(Files.getOwner(PATH))
                    && other.tryLock() != null
                    && !copies.iterator().hasNext();
        } catch (IOException notAWorkers) {
            return false;
        }
    }

    /** As far as it can be: a test's thread may still be writing there. Links are not followed. */
    static void remove(Path folder) {
        try (Stream<Path> files = Files.walk(folder)) {
            files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
        } catch (IOException | UncheckedIOException changedMeanwhile) {
            // The next worker tries again.
            return;
        }
    }
}
