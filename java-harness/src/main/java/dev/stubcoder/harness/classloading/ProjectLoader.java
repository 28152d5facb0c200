package dev.stubcoder.harness.classloading;

import dev.stubcoder.harness.instrument.Instrumenter;
import dev.stubcoder.harness.taint.TaintHeap;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.JarURLConnection;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.CodeSigner;
import java.security.CodeSource;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.ClassNode;

/**
 * The project's own classes, freshly loaded, so with clean static state. Libraries stay warm in the parent, which has
 * the whole classpath so that they find the project's resources.
 */
public final class ProjectLoader extends URLClassLoader {
    /** Keyed by content, so a changed class can never be answered from here. */
    private static final Map<ByteBuffer, byte[]> INSTRUMENTED = new ConcurrentHashMap<>();

    static {
        registerAsParallelCapable();
    }

    private final List<Path> folders;
    private final List<Path> testFolders;
    private final boolean instrumented;
    private final DependentJars dependentJars;
    private final EditedResources edited;
    private final MergedPackages packages;
    private final Set<String> uninstrumented = ConcurrentHashMap.newKeySet();
    private final Set<String> production = ConcurrentHashMap.newKeySet();
    private final Map<File, Long> modified = new ConcurrentHashMap<>();
    private final Map<String, ClassNode> headers = new ConcurrentHashMap<>();
    private final List<byte[]> classFiles = new ArrayList<>();
    private final TaintHeap taints = new TaintHeap();
    private volatile boolean isRetired;
    private volatile boolean hasServedCandidates;

    /**
     * Classes come from {@code folders}, in order, of which the first is the test file's if {@code holdsTest}.
     * {@code resources} are the sources of those on the classpath.
     */
    ProjectLoader(
            List<Path> folders,
            boolean holdsTest,
            List<Path> testFolders,
            List<Path> resources,
            boolean instrumented,
            ClassLoader parent) {
        super(
                Stream.concat(folders.stream(), resources.stream())
                        .map(ProjectLoader::url)
                        .toArray(URL[]::new),
                parent);
        edited = new EditedResources(resources);
        // The test's own file holds no components, and is an overlay in every request.
        packages = new MergedPackages(folders.subList(holdsTest ? 1 : 0, folders.size()));
        this.folders = folders;
        this.testFolders = testFolders;
        this.instrumented = instrumented;
        dependentJars = new DependentJars(parent instanceof ProjectLoader ? List.of() : folders);
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        synchronized (getClassLoadingLock(name)) {
            Class<?> loaded = findLoadedClass(name);
            if (loaded != null || name.startsWith("java.")) {
                return loaded == null ? getParent().loadClass(name) : loaded;
            }
            String path = name.replace('.', '/') + ".class";
            try {
                Path folder = folderOf(path);
                if (folder != null) {
                    return define(name, folder, new File(folder.toFile(), path));
                }
                JarURLConnection dependent = dependentJars.find(path);
                if (dependent == null) {
                    return getParent().loadClass(name);
                }
                try (InputStream in = dependent.getInputStream()) {
                    return define(name, in.readAllBytes(), dependent.getJarFileURL());
                }
            } catch (IOException unreadable) {
                throw new ClassNotFoundException(name, unreadable);
            }
        }
    }

    /**
     * Spring looks for a method of this name when it defines a proxy. Otherwise it puts the proxy of a library's class
     * beside that class, where an earlier context of this JVM may have left one of the same name.
     *
     * @throws UnsupportedOperationException if the name is free there, which tells Spring to do as it would
     */
    public Class<?> publicDefineClass(String name, byte[] bytes, ProtectionDomain domain) {
        try {
            Class.forName(name, false, getParent());
        } catch (ClassNotFoundException free) {
            throw new UnsupportedOperationException(name, free);
        }
        return defineClass(name, bytes, 0, bytes.length, domain);
    }

    /** No further test runs on its classes. Threads that they started may still do. */
    public void retire() {
        isRetired = true;
    }

    public boolean isRetired() {
        return isRetired;
    }

    public void noteCandidates() {
        if (isLayered()) {
            ((ProjectLoader) getParent()).hasServedCandidates = true;
        }
    }

    /** Whether its tests get a Spring context on which candidates have run. */
    public boolean hasUsedContext() {
        return isLayered() && ((ProjectLoader) getParent()).hasServedCandidates;
    }

    /** Whether its parent is a loader of the project too, which outlives it. */
    public boolean isLayered() {
        return getParent() instanceof ProjectLoader;
    }

    /** Whether the project's production code has a class of this binary name. */
    public boolean isProduction(String name) {
        return production.contains(name) || isLayered() && ((ProjectLoader) getParent()).isProduction(name);
    }

    /** The classes that were loaded without probes, since they could not be given any. */
    public Set<String> uninstrumented() {
        Set<String> names = new TreeSet<>(uninstrumented);
        if (isLayered()) {
            names.addAll(((ProjectLoader) getParent()).uninstrumented());
        }
        return names;
    }

    /** Those of static fields and of a Spring context's beans, which last as long as the classes. */
    public TaintHeap taints() {
        return isLayered() ? ((ProjectLoader) getParent()).taints() : taints;
    }

    /** Of the instrumented classes that were loaded so far, as they were compiled. */
    public List<byte[]> classFiles() {
        List<byte[]> all = isLayered() ? ((ProjectLoader) getParent()).classFiles() : new ArrayList<>();
        synchronized (classFiles) {
            all.addAll(classFiles);
        }
        return all;
    }

    /** Whether no class file that it loaded has changed since. */
    boolean isCurrent() {
        return modified.entrySet().stream().allMatch(entry -> entry.getKey().lastModified() == entry.getValue());
    }

    /** One of its classes, by its internal name, without code and without loading it; or null. */
    ClassNode header(String name) {
        Path folder = name == null ? null : folderOf(name + ".class");
        return folder == null
                ? null
                : headers.computeIfAbsent(name, key -> {
                    ClassNode type = new ClassNode();
                    try {
                        new ClassReader(Files.readAllBytes(folder.resolve(name + ".class")))
                                .accept(type, ClassReader.SKIP_CODE);
                        return type;
                    } catch (IOException | IllegalArgumentException unreadable) {
                        return null;
                    }
                });
    }

    @Override
    public URL getResource(String name) {
        URL own = name.endsWith(".class") ? findResource(name) : null;
        return own == null ? edited.newest(name, super.getResource(name)) : own;
    }

    @Override
    public Enumeration<URL> getResources(String name) throws IOException {
        List<URL> built = packages.inPlaceOf(Collections.list(getParent().getResources(name)), name);
        if (built.isEmpty()) {
            return findResources(name);
        }
        built.set(0, edited.newest(name, built.get(0)));
        return Collections.enumeration(built);
    }

    /** The concrete classes of a type's own package that directly extend or implement it. */
    public static List<String> subtypesOf(Class<?> type) {
        Set<String> subtypes = new TreeSet<>();
        if (type.getClassLoader() instanceof ProjectLoader) {
            ProjectLoader loader = (ProjectLoader) type.getClassLoader();
            String parent = type.getName().replace('.', '/');
            String home = parent.substring(0, parent.lastIndexOf('/') + 1);
            for (Path folder : loader.folders) {
                String[] files = new File(folder.toFile(), home).list((in, file) -> file.endsWith(".class"));
                for (String file : files == null ? new String[0] : files) {
                    ClassNode other = loader.header(home + file.substring(0, file.lastIndexOf('.')));
                    if (other != null
                            && (other.access & Opcodes.ACC_ABSTRACT) == 0
                            && (parent.equals(other.superName) || other.interfaces.contains(parent))) {
                        subtypes.add(other.name.replace('/', '.'));
                    }
                }
            }
        }
        return new ArrayList<>(subtypes);
    }

    private Path folderOf(String path) {
        for (Path folder : folders) {
            if (new File(folder.toFile(), path).isFile()) {
                return folder;
            }
        }
        return null;
    }

    private Class<?> define(String name, Path folder, File file) throws IOException {
        modified.put(file, file.lastModified());
        if (!testFolders.contains(folder)) {
            production.add(name);
        }
        byte[] bytes = Files.readAllBytes(file.toPath());
        if (instrumented) {
            synchronized (classFiles) {
                classFiles.add(bytes);
            }
            byte[] probed = INSTRUMENTED.computeIfAbsent(
                    ByteBuffer.wrap(bytes), key -> Instrumenter.instrument(key.array(), testFolders.contains(folder)));
            if (probed == null) {
                uninstrumented.add(name);
            } else {
                bytes = probed;
            }
        }
        return define(name, bytes, url(folder));
    }

    private Class<?> define(String name, byte[] bytes, URL origin) {
        return defineClass(name, bytes, 0, bytes.length, new CodeSource(origin, (CodeSigner[]) null));
    }

    private static URL url(Path folder) {
        try {
            return folder.toUri().toURL();
        } catch (MalformedURLException impossible) {
            throw new UncheckedIOException(impossible);
        }
    }
}
