package dev.stubcoder.maven;

import java.io.File;
import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.regex.Pattern;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.project.MavenProject;
import org.eclipse.aether.RepositoryException;
import org.eclipse.aether.artifact.Artifact;

/** Says how Surefire would run a module's tests, or Failsafe, which has the same parameters, its integration tests. */
final class Surefire {
    /** Surefire sets properties once the JVM runs, which is too late for these. */
    private static final List<String> READ_AT_START = List.of("file.encoding", "line.separator", "java.library.path");

    /** What StubCoder itself passed to Maven. */
    private static final List<String> OURS = List.of("maven.ext.class.path", "maven.compiler.failOnError");

    /** The scopes that each value of {@code classpathDependencyScopeExclude} takes off the classpath. */
    private static final Map<String, List<String>> EXCLUDED_SCOPES = Map.of(
            "compile", List.of("compile", "provided", "system"),
            "runtime", List.of("compile", "runtime"),
            "compile+runtime", List.of("compile", "provided", "system", "runtime"),
            "runtime+system", List.of("compile", "runtime", "system"),
            "test", List.of("compile", "provided", "system", "runtime", "test"));

    private final MavenSession session;
    private final MavenProject module;
    private final String plugin;
    private final PluginSettings settings;

    Surefire(MavenSession session, MavenProject module) {
        this.session = session;
        this.module = module;
        boolean isFailsafe = Boolean.parseBoolean(System.getenv("STUBCODER_INTEGRATION_TEST"))
                && !PluginSettings.ofEach(session, module, "maven-failsafe-plugin", "integration-test")
                        .isEmpty();
        plugin = isFailsafe ? "failsafe" : "surefire";
        settings = PluginSettings.of(
                session, module, "maven-" + plugin + "-plugin", isFailsafe ? "integration-test" : "test");
    }

    /** The path of {@code java}, or null. */
    String jvm() {
        return settings.text("jvm", "${jvm}");
    }

    Map<String, String> toolchain() {
        return settings.map("jdkToolchain");
    }

    File workingFolder() {
        return Describer.file(module, Objects.requireNonNullElse(settings.text("workingDirectory"), "."));
    }

    Map<String, String> environment() {
        return settings.map("environmentVariables");
    }

    /** By its scope, or by patterns of group, artifact, type, classifier and version, of which the later may be left out. */
    boolean excludes(Artifact artifact) {
        String scope = Objects.requireNonNullElse(settings.text("classpathDependencyScopeExclude"), "");
        if (EXCLUDED_SCOPES.getOrDefault(scope, List.of()).contains(artifact.getProperty(Dependencies.SCOPE, ""))) {
            return true;
        }
        String[] parts = {
            artifact.getGroupId(),
            artifact.getArtifactId(),
            artifact.getExtension(),
            artifact.getClassifier().isEmpty() ? artifact.getBaseVersion() : artifact.getClassifier(),
            artifact.getBaseVersion()
        };
        for (String pattern : settings.list("classpathDependencyExcludes", "${maven.test.dependency.excludes}")) {
            String[] wanted = pattern.split(":");
            boolean matches = wanted.length <= parts.length;
            for (int i = 0; matches && i < wanted.length; i++) {
                matches = parts[i].matches(Pattern.quote(wanted[i]).replace("*", "\\E.*\\Q"));
            }
            if (matches) {
                return true;
            }
        }
        return false;
    }

    List<File> additionalClasspath(Dependencies dependencies) throws RepositoryException {
        List<File> entries = new ArrayList<>();
        settings.list("additionalClasspathElements", "${maven.test.additionalClasspath}")
                .forEach(entry -> entries.add(Describer.file(module, entry)));
        entries.addAll(dependencies.closureOf(module, settings.children("additionalClasspathDependencies")));
        return entries;
    }

    /** Null if there is none. It need not exist. */
    File propertiesFile() {
        String path = settings.text("systemPropertiesFile", "${" + plugin + ".systemPropertiesFile}");
        return path == null ? null : Describer.file(module, path);
    }

    List<String> jvmArgs(List<Artifact> jars) throws IOException {
        List<String> arguments = new ArrayList<>();
        if (!"false".equals(settings.text("enableAssertions", "${enableAssertions}"))) {
            arguments.add("-ea");
        }
        arguments.addAll(settings.words("argLine", "${argLine}"));
        systemProperties().forEach((name, value) -> arguments.add("-D" + name + "=" + value));
        // What dependency:properties would define. Mockito's manual names its agent this way.
        for (Artifact jar : jars) {
            String property = "${" + jar.getGroupId() + ":" + jar.getArtifactId() + ":jar}";
            arguments.replaceAll(it -> it.replace(property, jar.getFile().getPath()));
        }
        return arguments;
    }

    /** From the weakest source to the strongest. */
    private Map<Object, Object> systemProperties() throws IOException {
        Map<Object, Object> properties = new LinkedHashMap<>();
        properties.put("basedir", module.getBasedir());
        properties.put("localRepository", session.getLocalRepository().getBasedir());
        properties.putAll(settings.map("systemProperties"));
        File file = propertiesFile();
        if (file != null && file.isFile()) {
            properties.putAll(parsed(Files.readString(file.toPath(), StandardCharsets.ISO_8859_1)));
        }
        properties.putAll(settings.map("systemPropertyVariables"));
        properties.putAll(session.getUserProperties());
        // The JUnit Platform falls back on system properties for its parameters.
        properties.putAll(parsed(settings.map("properties").getOrDefault("configurationParameters", "")));
        properties.keySet().removeIf(name -> READ_AT_START.contains(name) || OURS.contains(name));
        return properties;
    }

    private static Properties parsed(String text) throws IOException {
        Properties properties = new Properties();
        properties.load(new StringReader(text));
        return properties;
    }
}
