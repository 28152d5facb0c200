package dev.stubcoder.harness.classloading;

import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A scanner such as Spring's asks for the folders of a package and reads the class files in them. It must find the
 * classes that only an overlay has, and not the build's old copy of one that an overlay replaces. So it is given one
 * folder with links to the files that the class loader would load.
 */
final class MergedPackages {
    private static final Set<Path> CLASSPATH = Stream.of(
                    System.getProperty("java.class.path").split(File.pathSeparator))
            .map(Path::of)
            .collect(Collectors.toSet());
    private static final Path SCRATCH =
            Path.of(System.getProperty("stubcoder.scratch", System.getProperty("java.io.tmpdir")));

    private final List<Path> folders;

    /** In the order in which classes are loaded from them. The build's own are on the classpath. */
    MergedPackages(List<Path> folders) {
        this.folders = folders;
    }

    /** What the libraries' loader has found under that name, changed only if it is a package of an overlay. */
    List<URL> inPlaceOf(List<URL> found, String name) throws IOException {
        List<Path> packages = folders.stream()
                .filter(folder -> name.matches("[^/.:*?][^.:*?]*") && new File(folder.toFile(), name).isDirectory())
                .collect(Collectors.toList());
        if (CLASSPATH.containsAll(packages)) {
            return found;
        }
        packages.replaceAll(folder -> folder.resolve(name));
        List<URL> urls = new ArrayList<>(List.of(merged(packages, name).toUri().toURL()));
        for (URL url : found) {
            if (!isOneOf(url, packages)) {
                urls.add(url);
            }
        }
        return urls;
    }

    private static boolean isOneOf(URL url, List<Path> packages) throws IOException {
        try {
            for (Path folder : packages) {
                if (url.getProtocol().equals("file") && Files.isSameFile(folder, Path.of(url.toURI()))) {
                    return true;
                }
            }
            return false;
        } catch (URISyntaxException notAFolder) {
            return false;
        }
    }

    /** The same files get the same folder, which goes when the worker does. */
    private static synchronized Path merged(List<Path> packages, String name) throws IOException {
        Map<Path, Path> files = new TreeMap<>();
        for (Path folder : packages) {
            try (Stream<Path> below = Files.walk(folder)) {
                below.filter(Files::isRegularFile).forEach(file -> files.putIfAbsent(folder.relativize(file), file));
            }
        }
        String content = files.values().stream()
                .map(file -> file + "@" + file.toFile().lastModified())
                .collect(Collectors.joining());
        Path merged = SCRATCH.resolve("package-" + UUID.nameUUIDFromBytes(content.getBytes(StandardCharsets.UTF_8)))
                .resolve(name);
        Files.createDirectories(merged);
        for (Map.Entry<Path, Path> file : files.entrySet()) {
            link(merged.resolve(file.getKey()), file.getValue());
        }
        return merged;
    }

    /** Windows lets few users make links. */
    private static void link(Path link, Path file) throws IOException {
        if (!Files.exists(link)) {
            Files.createDirectories(link.getParent());
            try {
                Files.createSymbolicLink(link, file);
            } catch (FileSystemException | UnsupportedOperationException noLinks) {
                Files.copy(file, link);
            }
        }
    }
}
