package dev.stubcoder.maven;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import org.apache.maven.AbstractMavenLifecycleParticipant;
import org.apache.maven.MavenExecutionException;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.project.DependencyResolutionException;
import org.apache.maven.project.MavenProject;
import org.apache.maven.project.ProjectDependenciesResolver;
import org.apache.maven.toolchain.ToolchainManager;
import org.eclipse.aether.RepositoryException;
import org.eclipse.aether.RepositorySystem;

/** Answers the question in the environment as soon as Maven has read the POMs, before any plugin runs. */
public final class Participant extends AbstractMavenLifecycleParticipant {
    // Injected, as components.xml says.
    private ProjectDependenciesResolver resolver;
    private RepositorySystem repositories;
    private ToolchainManager toolchains;

    @Override
    public void afterProjectsRead(MavenSession session) throws MavenExecutionException {
        try {
            MavenProject module = ownerOf(Path.of(System.getenv("STUBCODER_FILE")), session);
            Dependencies dependencies = new Dependencies(session, module, resolver, repositories);
            String wanted = System.getenv().getOrDefault("STUBCODER_FETCH", "");
            Object answer = wanted.isEmpty()
                    ? new Describer(session, module, dependencies, new Toolchains(session, module, toolchains))
                            .describe()
                    : dependencies.fetch(wanted.split(","));
            Path answerFile = Files.writeString(Path.of(System.getenv("STUBCODER_ANSWER")), Json.of(answer));
            FirstBuild.plan(
                    session, module, wanted.isEmpty() ? dependencies.modules() : List.of(), answerFile.getParent());
        } catch (DependencyResolutionException | RepositoryException | IOException | IllegalArgumentException e) {
            throw new MavenExecutionException(summary(e), e);
        }
    }

    /** One line that names the artifact, which newer versions of Maven leave to later lines or to a cause. */
    private static String summary(Throwable failure) {
        String message =
                String.valueOf(failure.getMessage()).replaceAll("\\s+", " ").trim();
        boolean isVague = message.matches("Could not \\w+ dependencies for project \\S+");
        return isVague && failure.getCause() != null ? message + ": " + summary(failure.getCause()) : message;
    }

    /** The module whose test folder holds the file, wherever that lies, or else the module of the nearest POM. */
    private static MavenProject ownerOf(Path file, MavenSession session) {
        Comparator<MavenProject> byDepth =
                Comparator.comparing(it -> real(it.getBasedir()).getNameCount());
        return session.getProjects().stream()
                .filter(it -> file.startsWith(real(new File(it.getBuild().getTestSourceDirectory())))
                        || real(it.getBasedir())
                                .equals(real(nearestPomFolder(file).toFile())))
                .max(Comparator.comparing(
                                (MavenProject it) -> !it.getPackaging().equals("pom"))
                        .thenComparing(byDepth))
                .orElseThrow(() -> new IllegalArgumentException("No module of the active profiles holds " + file));
    }

    private static Path nearestPomFolder(Path path) {
        return path.getParent() == null || Files.exists(path.resolve("pom.xml"))
                ? path
                : nearestPomFolder(path.getParent());
    }

    private static Path real(File file) {
        try {
            return file.getCanonicalFile().toPath();
        } catch (IOException e) {
            return file.toPath();
        }
    }
}
