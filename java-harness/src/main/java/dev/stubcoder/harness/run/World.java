package dev.stubcoder.harness.run;

import dev.stubcoder.harness.instrument.Instrumenter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.CodeSigner;
import java.security.CodeSource;
import java.util.ArrayList;
import java.util.Enumeration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;

/**
 * The project's own classes, freshly loaded, so with clean static state. Libraries stay warm in the parent, which has
 * the whole classpath so that they find the project's resources.
 */
public final class World extends URLClassLoader {
    /** Keyed by content, so a changed class can never be answered from here. */
    private static final Map<ByteBuffer, byte[]> INSTRUMENTED = new ConcurrentHashMap<>();

    static {
        registerAsParallelCapable();
    }

    private final List<Path> folders;
    private final List<Path> testFolders;
    private final boolean instrumented;

    /** Classes come from {@code folders}, in order. {@code resources} are looked at if the classpath lacks one. */
    public World(List<Path> folders, List<Path> testFolders, List<Path> resources, boolean instrumented) {
        super(
                Stream.concat(folders.stream(), resources.stream())
                        .map(World::url)
                        .toArray(URL[]::new),
                ClassLoader.getSystemClassLoader());
        this.folders = folders;
        this.testFolders = testFolders;
        this.instrumented = instrumented;
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        synchronized (getClassLoadingLock(name)) {
            Class<?> loaded = findLoadedClass(name);
            if (loaded != null) {
                return loaded;
            }
            String file = name.replace('.', '/') + ".class";
            for (Path folder : name.startsWith("java.") ? List.<Path>of() : folders) {
                if (new java.io.File(folder.toFile(), file).isFile()) {
                    return define(name, folder, folder.resolve(file));
                }
            }
            return getParent().loadClass(name);
        }
    }

    @Override
    public URL getResource(String name) {
        URL own = name.endsWith(".class") ? findResource(name) : null;
        return own == null ? super.getResource(name) : own;
    }

    @Override
    public Enumeration<URL> getResources(String name) throws IOException {
        Enumeration<URL> built = getParent().getResources(name);
        return built.hasMoreElements() ? built : findResources(name);
    }

    /** The concrete classes of a type's own package that directly extend or implement it. */
    public List<String> subtypesOf(Class<?> type) {
        List<String> subtypes = new ArrayList<>();
        String parent = type.getName().replace('.', '/');
        for (Path folder : type.getClassLoader() == this ? folders : List.<Path>of()) {
            Path home = folder.resolve(type.getPackageName().replace('.', '/'));
            try (Stream<Path> files = Files.isDirectory(home) ? Files.list(home) : Stream.empty()) {
                for (Path file : (Iterable<Path>)
                        files.filter(it -> it.toString().endsWith(".class")).sorted()::iterator) {
                    ClassReader header = new ClassReader(Files.readAllBytes(file));
                    if ((header.getAccess() & Opcodes.ACC_ABSTRACT) == 0
                            && (parent.equals(header.getSuperName())
                                    || List.of(header.getInterfaces()).contains(parent))) {
                        subtypes.add(header.getClassName().replace('/', '.'));
                    }
                }
            } catch (IOException | IllegalArgumentException unreadable) {
                continue;
            }
        }
        return subtypes;
    }

    private Class<?> define(String name, Path folder, Path file) throws ClassNotFoundException {
        byte[] bytes;
        try {
            bytes = Files.readAllBytes(file);
        } catch (IOException unreadable) {
            throw new ClassNotFoundException(name, unreadable);
        }
        if (instrumented) {
            bytes = INSTRUMENTED.computeIfAbsent(
                    ByteBuffer.wrap(bytes), key -> Instrumenter.instrument(key.array(), testFolders.contains(folder)));
        }
        return defineClass(name, bytes, 0, bytes.length, new CodeSource(url(folder), (CodeSigner[]) null));
    }

    private static URL url(Path folder) {
        try {
            return folder.toUri().toURL();
        } catch (MalformedURLException impossible) {
            throw new UncheckedIOException(impossible);
        }
    }
}
