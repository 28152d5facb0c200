package dev.stubcoder.harness.guard;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.FileOutputStream;
import java.io.FileWriter;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SecureDirectoryStream;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.logging.FileHandler;
import java.util.logging.Level;
import java.util.logging.LogRecord;

/** Files and folders. */
final class FileScenarios extends Scenarios {
    FileScenarios() throws IOException {}

    void everyWayToChangeAFileIsStopped() throws Exception {
        Path scratch = Files.writeString(temp.resolve("scratch"), "");
        SecureDirectoryStream<Path> entries = (SecureDirectoryStream<Path>) Files.newDirectoryStream(project);
        assertStopped(
                "writing " + kept,
                () -> new FileOutputStream("project/kept.txt"),
                () -> new RandomAccessFile(kept.toFile(), "rw"),
                () -> Files.writeString(kept, ""),
                () -> AsynchronousFileChannel.open(kept, WRITE),
                () -> entries.newByteChannel(kept.getFileName(), Set.of(WRITE)),
                () -> Files.move(scratch, kept),
                () -> scratch.toFile().renameTo(kept.toFile()));
        assertStopped(
                "appending to " + kept,
                () -> FileChannel.open(kept, APPEND),
                () -> new FileWriter(kept.toFile(), true));
        assertStopped(
                "creating " + fresh,
                () -> Files.writeString(fresh, ""),
                fresh.toFile()::createNewFile,
                fresh.toFile()::mkdirs,
                () -> Files.createDirectories(fresh),
                () -> Files.copy(scratch, fresh),
                () -> Files.createSymbolicLink(fresh, scratch));
        assertStopped(
                "deleting " + kept,
                kept.toFile()::delete,
                kept.toFile()::deleteOnExit,
                () -> Files.newByteChannel(kept, DELETE_ON_CLOSE),
                () -> Files.deleteIfExists(kept),
                () -> entries.deleteFile(kept.getFileName()));
        assertStopped(
                "renaming " + kept,
                () -> Files.move(kept, temp.resolve("taken")),
                () -> entries.move(kept.getFileName(), entries, fresh.getFileName()));
        assertStopped(
                "changing the attributes of " + kept,
                kept.toFile()::setReadOnly,
                () -> Files.setAttribute(kept, "user:mark", new byte[1]),
                () -> Files.setAttribute(kept, "dos:hidden", true),
                () -> Files.setPosixFilePermissions(kept, Set.of()),
                () -> Files.setLastModifiedTime(kept, FileTime.fromMillis(0)));
        assertStopped("linking to " + kept, () -> Files.createLink(temp.resolve("hard"), kept));
        assertThrows(SecurityException.class, () -> File.createTempFile("fresh", null, project.toFile()));
        assertTrue(Guard.drain().get(0).startsWith("creating " + fresh));
        assertFalse(Files.exists(fresh));
    }

    void scratchFilesAndReadingAreAllowed() throws Exception {
        Files.delete(Files.writeString(Files.createTempFile("a", "b"), "text"));
        assertTrue(
                File.createTempFile("abc", null).renameTo(build.resolve("moved").toFile()));
        Files.copy(kept, Files.createDirectories(build.resolve("a/b")).resolve("copy"));
        new FileOutputStream("/dev/null").close();
        new RandomAccessFile(kept.toFile(), "r").close();
        assertFalse(project.toFile().mkdir());
        Files.createDirectories(project);
        assertFalse(fresh.toFile().delete());
        assertNull(Guard.drainStore());
    }

    void linksDoNotLeadAroundTheGuard() throws Exception {
        Path toFolder = Files.createSymbolicLink(temp.resolve("to-folder"), build);
        Path dangling = Files.createSymbolicLink(temp.resolve("dangling"), fresh);
        assertStopped(
                "creating " + fresh,
                () -> Files.writeString(build.resolve("../fresh"), ""),
                () -> Files.writeString(toFolder.resolve("../fresh"), ""),
                () -> Files.writeString(dangling, ""));
        Files.delete(dangling);
    }

    void sharedFoldersAreLeftAsTheyWere() throws Exception {
        Path strangers = existing(root.resolve("download"), "theirs");
        assertStopped("deleting " + strangers, () -> Files.delete(strangers));
        assertStopped("writing " + strangers, () -> Files.writeString(strangers, ""));

        Path report = existing(build.resolve("report"), "old");
        Path gone = existing(build.resolve("gone"), "old");
        Files.writeString(report, "new");
        Files.delete(gone);
        Guard.endRun();
        assertEquals(List.of("old", "old"), List.of(Files.readString(report), Files.readString(gone)));

        List<Path> folders = List.of(root.resolve("exports"), build.resolve("exports"));
        for (Path folder : folders) {
            Files.writeString(Files.createDirectory(folder).resolve("export"), "ours");
        }
        Guard.endRequest();
        assertFalse(folders.stream().anyMatch(Files::exists));
    }

    void anOperationIsNoLicenceForAnother() throws Throwable {
        Path diary = existing(project.resolve("diary"), "a");
        Path older = existing(project.resolve("backup-1700000001"), "");
        Path oldest = existing(project.resolve("backup-1700000000"), "");
        learn(() -> {
            Files.writeString(diary, "b", APPEND);
            Files.deleteIfExists(oldest);
            Files.delete(Files.writeString(project.resolve("job-" + UUID.randomUUID()), "its own"));
        });
        assertEquals("appending to " + diary, Guard.drainStore());
        assertStopped(
                "writing " + diary,
                () -> new FileWriter(diary.toFile()),
                () -> new RandomAccessFile(diary.toFile(), "rw"));
        assertStopped("deleting " + diary, () -> Files.delete(diary));
        assertStopped("deleting " + older, () -> Files.delete(older));
        FileWriter open = new FileWriter(diary.toFile(), true);
        Guard.beginRun(false);
        assertEquals("appending to " + diary, Guard.drainStore());
        open.close();
        assertNull(Guard.drainStore());

        Guard.beginRun(true);
        assertStopped("appending to " + diary, () -> Files.writeString(diary, "c", APPEND));
        assertEquals("abb", Files.readString(diary));
    }

    void aFileThatTheTestRewritesIsPutBackAndOneThatItMovesStaysTheUsers() throws Throwable {
        Path list = existing(project.resolve("list"), "");
        Path letter = existing(project.resolve("letter"), "dear");
        Guard.learn();
        Files.writeString(list, "whole");
        Files.move(letter, fresh);
        Guard.enforce();
        Files.writeString(list, "");
        Files.move(
                Files.writeString(temp.resolve("next"), "less"),
                list,
                java.nio.file.StandardCopyOption.REPLACE_EXISTING);
        assertStopped("deleting " + fresh, () -> Files.delete(fresh));
        Guard.endRequest();
        assertEquals(List.of("whole", "dear"), List.of(Files.readString(list), Files.readString(fresh)));
    }

    void loggingIsAllowed() throws Exception {
        FileHandler handler = new FileHandler(fresh.toString());
        handler.publish(new LogRecord(Level.INFO, "an entry"));
        handler.close();
        assertTrue(Files.readString(fresh).contains("an entry"));
    }
}
