package dev.stubcoder.maven;

import java.io.File;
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
    /** Plugins that only judge, report on or reformat the code. */
    private static final Pattern NOT_NEEDED = Pattern.compile("enforcer|checkstyle|apache-rat|license|spotless|format"
            + "|fmt|prettier|impsort|sortpom|tidy|whitespace|editorconfig|rewrite|pmd|spotbugs|findbugs|sniffer"
            + "|modernizer|forbiddenapis|dependency-check|jacoco|cobertura|javadoc|hook|clean");

    private FirstBuild() {}

    static void restrict(MavenSession session, MavenProject module, List<MavenProject> needed) {
        List<MavenProject> remaining = new ArrayList<>();
        for (MavenProject each : session.getProjects()) {
            boolean isDue = needed.contains(each) && wasNeverBuilt(each);
            each.getBuild().getPlugins().removeIf(it -> !isDue || NOT_NEEDED.matcher(it.getArtifactId()).find());
            // Only after these phases does Maven let a sibling's folders stand for its jars.
            each.addLifecyclePhase("compile");
            each.addLifecyclePhase("test-compile");
            if (each == module || needed.contains(each)) {
                remaining.add(each);
            }
        }
        session.setProjects(remaining);
    }

    private static boolean wasNeverBuilt(MavenProject module) {
        return !module.getPackaging().equals("pom")
                && !new File(module.getBuild().getOutputDirectory()).exists()
                && !new File(module.getBuild().getTestOutputDirectory()).exists();
    }
}
