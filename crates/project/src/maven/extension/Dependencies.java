package dev.stubcoder.maven;

import java.io.File;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.project.DefaultDependencyResolutionRequest;
import org.apache.maven.project.DependencyResolutionException;
import org.apache.maven.project.MavenProject;
import org.apache.maven.project.ProjectDependenciesResolver;
import org.eclipse.aether.RepositoryException;
import org.eclipse.aether.RepositorySystem;
import org.eclipse.aether.artifact.Artifact;
import org.eclipse.aether.artifact.DefaultArtifact;
import org.eclipse.aether.collection.CollectRequest;
import org.eclipse.aether.graph.Dependency;
import org.eclipse.aether.graph.DependencyFilter;
import org.eclipse.aether.graph.DependencyNode;
import org.eclipse.aether.resolution.ArtifactRequest;
import org.eclipse.aether.resolution.DependencyRequest;

/** Resolves a module's artifacts. A sibling stands for its class folder, built or not, never for an installed jar. */
final class Dependencies {
    private final MavenSession session;
    private final MavenProject module;
    private final ProjectDependenciesResolver resolver;
    private final RepositorySystem repositories;
    private final Set<MavenProject> modules = new LinkedHashSet<>();
    private final DependencyFilter outsideTheBuild =
            (node, parents) -> node.getArtifact() == null || siblingOf(node.getArtifact()) == null;

    Dependencies(
            MavenSession session,
            MavenProject module,
            ProjectDependenciesResolver resolver,
            RepositorySystem repositories) {
        this.session = session;
        this.module = module;
        this.resolver = resolver;
        this.repositories = repositories;
        modules.add(module);
    }

    /** The module, then the siblings that were met while resolving. */
    List<MavenProject> modules() {
        return new ArrayList<>(modules);
    }

    /** In the order of Surefire's classpath. */
    List<Artifact> ofTests() throws DependencyResolutionException {
        DefaultDependencyResolutionRequest request =
                new DefaultDependencyResolutionRequest(module, session.getRepositorySession());
        request.setResolutionFilter(outsideTheBuild);
        return jarsBelow(resolver.resolve(request).getDependencyGraph());
    }

    /** These artifacts and all that they need. */
    List<Artifact> closureOf(List<Dependency> roots) throws RepositoryException {
        if (roots.isEmpty()) {
            return List.of();
        }
        CollectRequest collect = new CollectRequest(roots, List.of(), module.getRemoteProjectRepositories());
        DependencyRequest request = new DependencyRequest(collect, outsideTheBuild);
        return jarsBelow(repositories
                .resolveDependencies(session.getRepositorySession(), request)
                .getRoot());
    }

    /** Exactly these artifacts. */
    List<File> fetch(String[] coordinates) throws RepositoryException {
        List<File> jars = new ArrayList<>();
        for (String each : coordinates) {
            ArtifactRequest request =
                    new ArtifactRequest(new DefaultArtifact(each), module.getRemoteProjectRepositories(), null);
            jars.add(repositories
                    .resolveArtifact(session.getRepositorySession(), request)
                    .getArtifact()
                    .getFile());
        }
        return jars;
    }

    private List<Artifact> jarsBelow(DependencyNode parent) {
        List<Artifact> jars = new ArrayList<>();
        for (DependencyNode node : parent.getChildren()) {
            Artifact artifact = located(node.getArtifact());
            if (artifact.getExtension().equals("jar") && artifact.getFile() != null) {
                jars.add(artifact);
            }
            jars.addAll(jarsBelow(node));
        }
        return jars;
    }

    private Artifact located(Artifact artifact) {
        MavenProject sibling = siblingOf(artifact);
        if (sibling == null) {
            return artifact;
        }
        modules.add(sibling);
        String folder = artifact.getClassifier().equals("tests")
                ? sibling.getBuild().getTestOutputDirectory()
                : sibling.getBuild().getOutputDirectory();
        return artifact.setFile(new File(folder));
    }

    private MavenProject siblingOf(Artifact artifact) {
        return session.getProjects().stream()
                .filter(it -> it.getArtifactId().equals(artifact.getArtifactId())
                        && it.getGroupId().equals(artifact.getGroupId())
                        && it.getVersion().equals(artifact.getBaseVersion()))
                .findFirst()
                .orElse(null);
    }
}
