package dev.stubcoder.harness.classloading;

import java.io.IOException;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/** Finds the resources that were edited since the build copied them, as it would again before it ran a test. */
final class EditedResources {
    private static final Pattern PLACEHOLDER = Pattern.compile("\\$\\{[\\w.-]+}|@[\\w.-]+@");

    private final List<Path> sources;

    /** The folders that resources are written in, in the order of the classpath. */
    EditedResources(List<Path> sources) {
        this.sources = sources;
    }

    /** The source of this copy, if it is newer and differs; else the copy, which may be null. */
    URL newest(String name, URL copy) {
        if (copy == null || !copy.getProtocol().equals("file")) {
            return copy;
        }
        try {
            for (Path folder : sources) {
                Path source = folder.resolve(name);
                if (Files.isRegularFile(source)) {
                    return replaces(source, Path.of(copy.toURI()))
                            ? source.toUri().toURL()
                            : copy;
                }
            }
            return copy;
        } catch (IOException | URISyntaxException | IllegalArgumentException unreadable) {
            return copy;
        }
    }

    private static boolean replaces(Path source, Path copy) throws IOException {
        if (Files.getLastModifiedTime(source).compareTo(Files.getLastModifiedTime(copy)) <= 0) {
            return false;
        }
        String written = Files.readString(source, StandardCharsets.ISO_8859_1);
        String copied = Files.readString(copy, StandardCharsets.ISO_8859_1);
        // Only the build can fill in its placeholders.
        return !written.equals(copied)
                && PLACEHOLDER.matcher(written).results().allMatch(found -> copied.contains(found.group()));
    }
}
