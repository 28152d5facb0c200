package dev.stubcoder.maven;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.project.MavenProject;

/**
 * Decides what Maven does after answering: it builds the modules that were never built, for their generated sources
 * and filtered resources, and leaves every other alone.
 */
final class FirstBuild {
    /** Plugins that only judge, report on, reformat or publish the code. */
    private static final Pattern NOT_NEEDED = Pattern.compile("enforcer|checkstyle|apache-rat|license|spotless|format"
            + "|fmt|prettier|impsort|sortpom|tidy|whitespace|editorconfig|rewrite|pmd|spotbugs|findbugs|sniffer"
            + "|modernizer|forbiddenapis|dependency-check|jacoco|cobertura|javadoc|hook|clean|flatten");

    /** The last phase before tests are compiled. */
    private static final String PHASE = "process-test-resources";

    private FirstBuild() {}

    static void plan(MavenSession session, MavenProject module, List<MavenProject> needed, Path scratch)
            throws IOException {
        List<MavenProject> remaining = new ArrayList<>();
        for (MavenProject each : session.getProjects()) {
            boolean isDue = needed.contains(each) && isDue(each, scratch);
            each.getBuild()
                    .getPlugins()
                    .removeIf(it ->
                            !isDue || NOT_NEEDED.matcher(it.getArtifactId()).find());
            // Only after these phases does Maven let a sibling's folders stand for its jars.
            each.addLifecyclePhase("compile");
            each.addLifecyclePhase("test-compile");
            if (each == module || needed.contains(each)) {
                remaining.add(each);
            }
        }
        session.setProjects(remaining);
        session.getRequest().setGoals(List.of(PHASE));
    }

    /** The mark keeps a module due for the online attempt, after the offline one has left half of its output. */
    private static boolean isDue(MavenProject module, Path scratch) throws IOException {
        Path mark = scratch.resolve(module.getGroupId() + "_" + module.getArtifactId() + ".due");
        if (!module.getPackaging().equals("pom")
                && !new File(module.getBuild().getOutputDirectory()).exists()
                && !new File(module.getBuild().getTestOutputDirectory()).exists()) {
            Files.writeString(mark, "");
        }
        return Files.exists(mark);
    }
}
