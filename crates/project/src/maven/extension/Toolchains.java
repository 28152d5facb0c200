package dev.stubcoder.maven;

import java.io.File;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.maven.artifact.versioning.DefaultArtifactVersion;
import org.apache.maven.artifact.versioning.InvalidVersionSpecificationException;
import org.apache.maven.artifact.versioning.VersionRange;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.project.MavenProject;
import org.apache.maven.toolchain.ToolchainManager;

/** Says which JDK the build chooses for a module's tests. */
final class Toolchains {
    private static final String PLUGIN = "maven-toolchains-plugin";
    private static final int OLDEST_JDK = 11;
    private static final int BEYOND_ANY_JDK = 100;

    private final MavenSession session;
    private final MavenProject module;
    private final ToolchainManager manager;

    Toolchains(MavenSession session, MavenProject module, ToolchainManager manager) {
        this.session = session;
        this.module = module;
        this.manager = manager;
    }

    /** Null if the build names none, or toolchains.xml has no such JDK. */
    File home(Surefire surefire) {
        List<String> programs = new ArrayList<>();
        programs.add(surefire.jvm());
        Stream.of(surefire.toolchain(), ofModule(), selected())
                .filter(wanted -> !wanted.isEmpty())
                .flatMap(wanted -> manager.getToolchains(session, "jdk", wanted).stream())
                .forEach(toolchain -> programs.add(toolchain.findTool("java")));
        return programs.stream()
                .filter(Objects::nonNull)
                .map(java -> Describer.file(module, java + "/../.."))
                .findFirst()
                .orElse(null);
    }

    /** The feature versions that {@code select-jdk-toolchain} would accept among the installed JDKs. */
    List<Integer> versions() {
        String wanted = selected().get("version");
        return IntStream.range(OLDEST_JDK, BEYOND_ANY_JDK)
                .filter(version -> wanted != null && accepts(wanted, version))
                .boxed()
                .collect(Collectors.toList());
    }

    /** They need not exist. */
    List<File> files() {
        return Stream.of(
                        session.getRequest().getUserToolchainsFile(),
                        session.getRequest().getGlobalToolchainsFile())
                .filter(Objects::nonNull)
                .collect(Collectors.toList());
    }

    private Map<String, String> ofModule() {
        return PluginSettings.of(session, module, PLUGIN, "toolchain")
                .child("toolchains")
                .map("jdk");
    }

    private Map<String, String> selected() {
        Map<String, String> wanted = new LinkedHashMap<>();
        for (PluginSettings each : PluginSettings.ofEach(session, module, PLUGIN, "select-jdk-toolchain")) {
            for (String name : List.of("version", "vendor")) {
                wanted.computeIfAbsent(name, key -> each.text(key, "${toolchain.jdk." + key + "}"));
            }
        }
        return wanted;
    }

    private static boolean accepts(String wanted, int version) {
        try {
            VersionRange range = VersionRange.createFromVersionSpec(wanted);
            return range.getRecommendedVersion() == null
                    ? range.containsVersion(new DefaultArtifactVersion(version + ".0.1"))
                    : range.getRecommendedVersion().getMajorVersion() == version;
        } catch (InvalidVersionSpecificationException e) {
            throw new IllegalArgumentException("The toolchain's version " + wanted + " is no version or range", e);
        }
    }
}
