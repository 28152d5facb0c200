package dev.stubcoder.harness.classloading;

import dev.stubcoder.harness.protocol.Request;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.tree.ClassNode;

/**
 * Gives each test file a new class loader, except for Spring tests. Spring caches a context by the classes that
 * configure it, and starting one takes seconds, so those files are loaded by a child of a loader that lasts until the
 * project's classes change.
 */
public final class ProjectLoaders {
    private static final Map<Boolean, ProjectLoader> LASTING = new HashMap<>();
    private static final Map<Boolean, List<Object>> STAMPS = new HashMap<>();

    private ProjectLoaders() {}

    public static boolean holdsContext() {
        return !LASTING.isEmpty();
    }

    /** The first of the request's folders holds the test file's classes. */
    public static ProjectLoader open(Request.OnTests request, boolean instrumented) {
        List<Path> folders = request.folders;
        List<Path> testFolders = request.testFolders;
        List<Path> resources = request.resources;
        ClassLoader libraries = ClassLoader.getSystemClassLoader();
        try {
            if (libraries.getResource("org/springframework/test/context/TestContextManager.class") != null) {
                List<Path> rest = folders.subList(1, folders.size());
                List<ClassNode> own = classesIn(folders.get(0));
                ProjectLoader fresh = new ProjectLoader(rest, false, testFolders, resources, instrumented, libraries);
                if (own.stream().anyMatch(type -> usesSpring(type, fresh))) {
                    List<Object> stamp = List.of(stamp(rest, testFolders), stamp(resources, List.of()));
                    ProjectLoader base = stamp.equals(STAMPS.get(instrumented))
                                    && LASTING.get(instrumented).isCurrent()
                            ? LASTING.get(instrumented)
                            : fresh;
                    if (!new PackageAccess(own, base).leavesFile()) {
                        LASTING.put(instrumented, base);
                        STAMPS.put(instrumented, stamp);
                        return new ProjectLoader(
                                folders.subList(0, 1), true, testFolders, List.of(), instrumented, base);
                    }
                }
            }
        } catch (IOException unreadable) {
            throw new UncheckedIOException(unreadable);
        }
        return new ProjectLoader(folders, true, testFolders, resources, instrumented, libraries);
    }

    private static boolean usesSpring(ClassNode type, ProjectLoader base) {
        if (type.visibleAnnotations != null
                && type.visibleAnnotations.stream()
                        .anyMatch(mark -> mark.desc.matches("Lorg/springframework/(boot/.*)?test/.*"))) {
            return true;
        }
        ClassNode parent = base.header(type.superName);
        return parent != null && usesSpring(parent, base);
    }

    private static List<ClassNode> classesIn(Path folder) throws IOException {
        List<ClassNode> classes = new ArrayList<>();
        for (Path file : filesIn(folder)) {
            if (file.toString().endsWith(".class")) {
                classes.add(new ClassNode());
                new ClassReader(Files.readAllBytes(file))
                        .accept(classes.get(classes.size() - 1), ClassReader.SKIP_DEBUG);
            }
        }
        return classes;
    }

    /** A context depends on resources and on which components exist. Test classes count only once they are loaded. */
    private static List<Object> stamp(List<Path> folders, List<Path> testFolders) throws IOException {
        List<Object> stamp = new ArrayList<>(folders);
        for (Path folder : folders) {
            for (Path file : filesIn(folder)) {
                if (!testFolders.contains(folder) || !file.toString().endsWith(".class")) {
                    stamp.add(List.of(file, Files.getLastModifiedTime(file)));
                }
            }
        }
        return stamp;
    }

    private static List<Path> filesIn(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            return files.filter(Files::isRegularFile).sorted().collect(Collectors.toList());
        }
    }
}
