package dev.stubcoder.harness.compile;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;

/** Hides the class files that a build left of sources which have since been removed. */
final class WithoutClasses extends ForwardingJavaFileManager<JavaFileManager> {
    private final Set<String> removed;

    /** They are given by the qualified names of their top-level classes. */
    WithoutClasses(JavaFileManager files, List<String> removed) {
        super(files);
        this.removed = Set.copyOf(removed);
    }

    @Override
    public Iterable<JavaFileObject> list(
            Location location, String packageName, Set<JavaFileObject.Kind> kinds, boolean recurse) throws IOException {
        List<JavaFileObject> kept = new ArrayList<>();
        for (JavaFileObject file : super.list(location, packageName, kinds, recurse)) {
            boolean isLoose = file.getKind() == JavaFileObject.Kind.CLASS
                    && file.toUri().getScheme().equals("file");
            if (!isLoose || !removed.contains(inferBinaryName(location, file).split("\\$")[0])) {
                kept.add(file);
            }
        }
        return kept;
    }
}
