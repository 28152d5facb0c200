package dev.stubcoder.harness.classloading;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.JarURLConnection;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.objectweb.asm.ClassReader;

/**
 * Finds the library classes that must be loaded with the project's own: those of a jar that uses the project's classes
 * or shares a package with them, such as a released plug-in of the project. Only jars of its namespace are searched.
 */
final class DependentJars {
    private static final int NAMESPACE_SEGMENTS = 3;
    private static final int CONSTANT_CLASS = 7;
    private static final Map<URL, Boolean> JARS = new ConcurrentHashMap<>();

    private final List<Path> folders;
    private final Map<String, Boolean> packages = new ConcurrentHashMap<>();

    DependentJars(List<Path> folders) {
        this.folders = folders;
    }

    /** The class file in its jar, or null if the class can stay with the libraries. */
    JarURLConnection find(String file) throws IOException {
        List<String> segments = List.of(file.split("/"));
        if (segments.size() <= NAMESPACE_SEGMENTS
                || !exists(String.join("/", segments.subList(0, NAMESPACE_SEGMENTS)))) {
            return null;
        }
        URL url = ClassLoader.getSystemResource(file);
        if (url == null
                || !url.getProtocol().equals("jar")
                || file.startsWith("org/mockito/")
                || file.startsWith("org/junit/")) {
            return null;
        }
        JarURLConnection connection = (JarURLConnection) url.openConnection();
        return JARS.computeIfAbsent(connection.getJarFileURL(), this::usesProject) ? connection : null;
    }

    private boolean usesProject(URL jar) {
        try (ZipFile archive = new ZipFile(new File(jar.toURI()))) {
            for (ZipEntry entry : Collections.list(archive.entries())) {
                if (entry.getName().endsWith(".class")) {
                    try (InputStream in = archive.getInputStream(entry)) {
                        if (usesProject(new ClassReader(in))) {
                            return true;
                        }
                    }
                }
            }
            return false;
        } catch (IOException | URISyntaxException | IllegalArgumentException unreadable) {
            return false;
        }
    }

    private boolean usesProject(ClassReader type) {
        char[] buffer = new char[type.getMaxStringLength()];
        for (int index = 1; index < type.getItemCount(); index++) {
            int offset = type.getItem(index);
            String name =
                    offset > 0 && type.readByte(offset - 1) == CONSTANT_CLASS ? type.readUTF8(offset, buffer) : "";
            if (name.indexOf('/') > 0 && holdsClasses(name.substring(0, name.lastIndexOf('/')))) {
                return true;
            }
        }
        return false;
    }

    private boolean exists(String folder) {
        return packages.computeIfAbsent(
                folder + "/", key -> folders.stream().anyMatch(root -> new File(root.toFile(), folder).isDirectory()));
    }

    private boolean holdsClasses(String name) {
        return packages.computeIfAbsent(name, key -> folders.stream()
                .map(root -> new File(root.toFile(), name).list((folder, file) -> file.endsWith(".class")))
                .anyMatch(classes -> classes != null && classes.length > 0));
    }
}
