package dev.stubcoder.maven;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.project.MavenProject;
import org.eclipse.aether.RepositoryException;

/** The annotation processors of a module and of its siblings, since their stale sources are compiled together. */
final class Processors {
    private static final String SERVICE = "META-INF/services/javax.annotation.processing.Processor";

    private final Set<File> path = new LinkedHashSet<>();
    private final Set<String> named = new LinkedHashSet<>();
    /** Where the modules that name no processors look for them. */
    private final Set<File> searched = new LinkedHashSet<>();

    /** The first of the modules is the one that was asked about, and the classpath is its own. */
    Processors(MavenSession session, List<MavenProject> modules, Dependencies dependencies, Set<File> classpath)
            throws RepositoryException {
        boolean searchesClasspath = false;
        for (MavenProject each : modules) {
            boolean isSibling = each != modules.get(0);
            CompilerPlugin compiler = new CompilerPlugin(session, each);
            try {
                List<File> declared = compiler.processorPath(dependencies);
                searchesClasspath |= declared.isEmpty();
                path.addAll(declared);
                named.addAll(compiler.processors());
                if (compiler.discoversProcessors()) {
                    searched.addAll(
                            !declared.isEmpty() ? declared : isSibling ? dependencies.privateTo(each) : classpath);
                }
            } catch (RepositoryException | IllegalArgumentException unresolved) {
                // A sibling's are needed only once it changes, and javac then says what is missing.
                if (!isSibling) {
                    throw unresolved;
                }
            }
        }
        if (searchesClasspath && !path.isEmpty()) {
            path.addAll(classpath);
        }
    }

    /** Empty if they are to be found on the classpath. */
    Set<File> path() {
        return path;
    }

    /** Once javac is given names it looks for no others, so those that it would have found are named too. */
    List<String> arguments() throws IOException {
        if (named.isEmpty()) {
            return List.of();
        }
        Set<String> all = new LinkedHashSet<>(named);
        all.addAll(registeredIn(searched));
        return List.of("-processor", String.join(",", all));
    }

    private static List<String> registeredIn(Collection<File> entries) throws IOException {
        List<URL> urls = new ArrayList<>();
        for (File entry : entries) {
            urls.add(entry.toURI().toURL());
        }
        List<String> names = new ArrayList<>();
        try (URLClassLoader loader = new URLClassLoader(urls.toArray(new URL[0]), null)) {
            for (URL list : Collections.list(loader.findResources(SERVICE))) {
                try (InputStream in = list.openStream()) {
                    new String(in.readAllBytes(), StandardCharsets.UTF_8)
                            .lines()
                            .map(line -> line.replaceFirst("#.*", "").trim())
                            .filter(name -> !name.isEmpty())
                            .forEach(names::add);
                }
            }
        }
        return names;
    }
}
