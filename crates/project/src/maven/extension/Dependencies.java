package dev.stubcoder.maven;

import java.io.File;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.maven.RepositoryUtils;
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
import org.eclipse.aether.graph.Exclusion;
import org.eclipse.aether.resolution.ArtifactRequest;
import org.eclipse.aether.resolution.DependencyRequest;

/** Resolves a module's artifacts. A sibling stands for its class folder, built or not, never for an installed jar. */
final class Dependencies {
    /** The property in which a resolved artifact has the scope of its dependency. */
    static final String SCOPE = "stubcoder.scope";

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

    /** What a sibling compiles against and does not pass on, as far as it can be resolved. */
    List<File> privateTo(MavenProject sibling) {
        List<Dependency> roots = new ArrayList<>();
        for (org.apache.maven.model.Dependency each : sibling.getDependencies()) {
            if (each.isOptional() || "provided".equals(each.getScope())) {
                roots.add(RepositoryUtils.toDependency(
                                each, session.getRepositorySession().getArtifactTypeRegistry())
                        .setScope("compile")
                        .setOptional(false));
            }
        }
        try {
            return resolved(sibling, roots);
        } catch (org.eclipse.aether.resolution.DependencyResolutionException incomplete) {
            DependencyNode root = incomplete.getResult().getRoot();
            return root == null ? List.of() : filesBelow(root);
        }
    }

    /** The dependencies that a plugin's configuration lists, and all that they need. */
    List<File> closureOf(MavenProject owner, List<PluginSettings> listed) throws RepositoryException {
        Map<Artifact, Dependency> roots = new LinkedHashMap<>();
        for (PluginSettings each : listed) {
            String group = each.text("groupId");
            String name = each.text("artifactId");
            String version = each.text("version") != null ? each.text("version") : managedVersion(owner, group, name);
            List<Exclusion> exclusions = new ArrayList<>();
            each.children("exclusions")
                    .forEach(it -> exclusions.add(new Exclusion(it.text("groupId"), it.text("artifactId"), "*", "*")));
            Artifact artifact = new DefaultArtifact(group, name, each.text("classifier"), "jar", version);
            roots.put(artifact, new Dependency(artifact, "runtime", false, exclusions));
        }
        return resolved(owner, new ArrayList<>(roots.values()));
    }

    private static String managedVersion(MavenProject owner, String group, String name) {
        org.apache.maven.artifact.Artifact managed =
                owner.getManagedVersionMap().get(group + ":" + name + ":jar");
        if (managed == null) {
            throw new IllegalArgumentException("The plugin's dependency " + group + ":" + name + " has no version");
        }
        return managed.getVersion();
    }

    private List<File> resolved(MavenProject owner, List<Dependency> roots)
            throws org.eclipse.aether.resolution.DependencyResolutionException {
        if (roots.isEmpty()) {
            return List.of();
        }
        CollectRequest collect = new CollectRequest(roots, List.of(), owner.getRemoteProjectRepositories());
        DependencyRequest request = new DependencyRequest(collect, outsideTheBuild);
        return filesBelow(repositories
                .resolveDependencies(session.getRepositorySession(), request)
                .getRoot());
    }

    private List<File> filesBelow(DependencyNode parent) {
        return jarsBelow(parent).stream().map(Artifact::getFile).collect(Collectors.toList());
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
                Map<String, String> properties = new LinkedHashMap<>(artifact.getProperties());
                properties.put(SCOPE, node.getDependency().getScope());
                jars.add(artifact.setProperties(properties));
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
