package dev.stubcoder.harness.taint;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.objectweb.asm.ClassReader;

/**
 * What the project's text accounts for: the names and constants of its loaded classes, the fixture files that the test
 * names, the stubs' literals, and what was computed from those. A value that comes out of a library has no trail, so it
 * is trusted only if it is made of these.
 */
public final class Vocabulary {
    private static final long MAX_CHARACTERS = 4_000_000;
    private static final int UTF8 = 1;
    private static final int INTEGER = 3;
    private static final int DOUBLE = 6;
    private static final int MAX_DEPTH = 16;
    private static final Pattern FIXTURE = Pattern.compile("[^\\n]{1,300}\\.(json|xml|ya?ml|csv)");

    private final Supplier<List<byte[]>> classFiles;
    private final List<Path> resources;

    private final Set<String> constants = new HashSet<>();
    private final Set<String> computed = new HashSet<>();
    private final Set<String> covered = new HashSet<>();
    /** Most texts are never asked about, so they are split into words only when a word is missed. */
    private final List<String> unsplit = new ArrayList<>();

    private final Words words = new Words();
    private final Set<String> fixtureNames = new HashSet<>();
    private Words fixtureWords;
    private final Set<byte[]> classesRead = new HashSet<>();
    private long characters;

    /** The class files are those loaded so far. The resources are folders. */
    public Vocabulary(Supplier<List<byte[]>> classFiles, List<Path> resources) {
        this.classFiles = classFiles;
        this.resources = resources;
    }

    /** A value without a taint. */
    synchronized void learn(String text) {
        if (!computed.contains(text)) {
            makeRoom(text);
            computed.add(text);
            unsplit.add(text);
        }
    }

    /** The test's own code uses this text, which may be the name of a fixture file. */
    synchronized void noteName(String text) {
        if (FIXTURE.matcher(text).matches()) {
            String name = text.substring(Math.max(text.lastIndexOf('/'), text.lastIndexOf('\\')) + 1);
            if (fixtureNames.add(name)) {
                resources.forEach(folder -> readFixtures(folder.toFile(), name, MAX_DEPTH));
            }
        }
    }

    synchronized boolean accountsFor(String text) {
        if (computed.contains(text) || covered.contains(text)) {
            return true;
        } else if (!words.cover(text)) {
            readClasses();
            unsplit.forEach(words::add);
            unsplit.clear();
            if (!words.cover(text)) {
                return false;
            }
        }
        makeRoom(text);
        covered.add(text);
        return true;
    }

    /** The first words of the text that nothing accounts for. */
    synchronized List<String> strangersIn(String text, int most) {
        return accountsFor(text) ? List.of() : words.missing(text, most);
    }

    /** Stricter, for a text that was read from somewhere: a password may well be made of everyday words. */
    synchronized boolean holds(String text) {
        readClasses();
        return constants.contains(text) || computed.contains(text) || fixtureWords != null && fixtureWords.cover(text);
    }

    /** What is forgotten is learned again in the next run. */
    private void makeRoom(String text) {
        characters += text.length();
        if (characters > MAX_CHARACTERS) {
            unsplit.removeAll(computed);
            computed.clear();
            covered.clear();
            characters = 0;
        }
    }

    private void readClasses() {
        for (byte[] classFile : classFiles.get()) {
            if (classesRead.add(classFile)) {
                readConstants(new ClassReader(classFile), classFile);
            }
        }
    }

    private void readConstants(ClassReader reader, byte[] classFile) {
        for (int item = 1; item < reader.getItemCount(); item++) {
            // The second half of a long or a double has no offset.
            int at = reader.getItem(item);
            int tag = at == 0 ? 0 : classFile[at - 1];
            if (tag == UTF8 || tag >= INTEGER && tag <= DOUBLE) {
                String text = tag == UTF8 ? utf8(classFile, at) : String.valueOf(reader.readConst(item, null));
                if (constants.add(text)) {
                    unsplit.add(text);
                }
            }
        }
    }

    private static String utf8(byte[] classFile, int at) {
        try {
            return new DataInputStream(new ByteArrayInputStream(classFile, at, classFile.length - at)).readUTF();
        } catch (IOException malformed) {
            throw new UncheckedIOException(malformed);
        }
    }

    /** Not through the static methods of Files, which the test may have mocked. */
    private void readFixtures(File folder, String name, int depth) {
        File[] files = depth == 0 ? null : folder.listFiles();
        for (File file : files == null ? new File[0] : files) {
            if (file.isDirectory()) {
                readFixtures(file, name, depth - 1);
            } else if (file.getName().equals(name) && file.length() <= MAX_CHARACTERS) {
                try (InputStream in = new FileInputStream(file)) {
                    // An escaped line break is no part of the next word.
                    String text = new String(in.readAllBytes(), StandardCharsets.UTF_8);
                    String both = text + " " + text.replaceAll("\\\\[nrt]", " ");
                    fixtureWords = fixtureWords == null ? new Words() : fixtureWords;
                    fixtureWords.add(both);
                    words.add(both);
                } catch (IOException unreadable) {
                    // Then the test cannot read it either.
                    continue;
                }
            }
        }
    }
}
