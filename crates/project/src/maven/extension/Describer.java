package dev.stubcoder.maven;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.model.Build;
import org.apache.maven.project.DependencyResolutionException;
import org.apache.maven.project.MavenProject;
import org.codehaus.plexus.util.cli.CommandLineUtils;
import org.eclipse.aether.RepositoryException;
import org.eclipse.aether.artifact.Artifact;
import org.eclipse.aether.artifact.DefaultArtifact;
import org.eclipse.aether.graph.Dependency;
import org.eclipse.aether.graph.Exclusion;

/** Says how Surefire would run a module's tests and how the compiler plugin would compile them. */
final class Describer {
    private static final String BUILD_HELPER = "build-helper-maven-plugin";

    private final MavenSession session;
    private final MavenProject module;
    private final Dependencies dependencies;
    private final PluginSettings surefire;
    private final PluginSettings compiler;
    private final Set<File> buildFiles = new LinkedHashSet<>();

    /** What dependency:properties would define. Mockito's manual names its agent this way. */
    private final Map<String, String> jarProperties = new LinkedHashMap<>();

    Describer(MavenSession session, MavenProject module, Dependencies dependencies) {
        this.session = session;
        this.module = module;
        this.dependencies = dependencies;
        surefire = PluginSettings.of(session, module, "maven-surefire-plugin", "test");
        compiler = PluginSettings.of(session, module, "maven-compiler-plugin", "testCompile");
    }

    Map<String, Object> describe() throws DependencyResolutionException, RepositoryException, IOException {
        Set<File> classpath = classpath();
        Map<String, Object> answer = new LinkedHashMap<>();
        answer.put("root", module.getBasedir());
        answer.put("projectRoot", new File(session.getExecutionRootDirectory()));
        answer.put("buildFolder", file(module, module.getBuild().getDirectory()));
        answer.put("workingFolder", file(module, Objects.requireNonNullElse(surefire.text("workingDirectory"), ".")));
        answer.put("classpath", classpath);
        answer.put("jvmArgs", jvmArgs());
        answer.put("environment", surefire.map("environmentVariables"));
        answer.put("release", release());
        answer.put("encoding", compiler.text("encoding", "${encoding}", "${project.build.sourceEncoding}"));
        answer.put("processorPath", processorPath());
        answer.put("compilerArgs", compilerArgs());
        answer.put("sourceSets", sourceSets(classpath));
        answer.put("buildFiles", buildFiles());
        return answer;
    }

    private Set<File> classpath() throws DependencyResolutionException {
        Set<File> entries = new LinkedHashSet<>();
        entries.add(file(module, module.getBuild().getTestOutputDirectory()));
        entries.add(file(module, module.getBuild().getOutputDirectory()));
        List<String> excluded = surefire.list("classpathDependencyExcludes");
        for (Artifact artifact : dependencies.ofTests()) {
            String name = artifact.getGroupId() + ":" + artifact.getArtifactId();
            if (!excluded.contains(name)) {
                entries.add(file(module, artifact.getFile().getPath()));
            }
            jarProperties.putIfAbsent("${" + name + ":jar}", artifact.getFile().getPath());
        }
        surefire.list("additionalClasspathElements").forEach(entry -> entries.add(file(module, entry)));
        return entries;
    }

    private List<String> jvmArgs() throws IOException {
        List<String> arguments = new ArrayList<>();
        if (!"false".equals(surefire.text("enableAssertions", "${enableAssertions}"))) {
            arguments.add("-ea");
        }
        Map<Object, Object> properties = new LinkedHashMap<>(Map.of("basedir", module.getBasedir()));
        properties.putAll(surefire.map("systemProperties"));
        properties.putAll(propertiesIn(surefire.text("systemPropertiesFile", "${surefire.systemPropertiesFile}")));
        properties.putAll(surefire.map("systemPropertyVariables"));
        properties.forEach((name, value) -> arguments.add("-D" + name + "=" + value));
        arguments.addAll(split(surefire.text("argLine", "${argLine}")));
        jarProperties.forEach((property, jar) -> arguments.replaceAll(it -> it.replace(property, jar)));
        return arguments;
    }

    private Properties propertiesIn(String path) throws IOException {
        Properties properties = new Properties();
        if (path != null) {
            buildFiles.add(file(module, path));
            if (file(module, path).isFile()) {
                try (InputStream stream =
                        Files.newInputStream(file(module, path).toPath())) {
                    properties.load(stream);
                }
            }
        }
        return properties;
    }

    private String release() {
        String release =
                compiler.text("testRelease", "${maven.compiler.testRelease}", "release", "${maven.compiler.release}");
        String source =
                compiler.text("testSource", "${maven.compiler.testSource}", "source", "${maven.compiler.source}");
        return release != null ? release : source;
    }

    private List<String> compilerArgs() {
        List<String> arguments = new ArrayList<>(compiler.list("compilerArgs"));
        arguments.addAll(split(compiler.text("testCompilerArgument", "compilerArgument")));
        if ("true".equals(compiler.text("parameters", "${maven.compiler.parameters}"))) {
            arguments.add("-parameters");
        }
        if ("true".equals(compiler.text("enablePreview", "${maven.compiler.enablePreview}"))) {
            arguments.add("--enable-preview");
        }
        if ("none".equals(compiler.text("proc", "${maven.compiler.proc}"))) {
            arguments.add("-proc:none");
        }
        return arguments;
    }

    /** Those of the main code too, since stale main sources are compiled with them. */
    private Set<File> processorPath() throws RepositoryException {
        List<PluginSettings> paths = compiler.children("annotationProcessorPaths");
        paths.addAll(PluginSettings.of(session, module, "maven-compiler-plugin", "compile")
                .children("annotationProcessorPaths"));
        Map<Artifact, Dependency> roots = new LinkedHashMap<>();
        for (PluginSettings path : paths) {
            String group = path.text("groupId");
            String name = path.text("artifactId");
            String version = path.text("version") != null ? path.text("version") : managedVersion(group, name);
            List<Exclusion> exclusions = new ArrayList<>();
            path.children("exclusions")
                    .forEach(it -> exclusions.add(new Exclusion(it.text("groupId"), it.text("artifactId"), "*", "*")));
            Artifact artifact = new DefaultArtifact(group, name, path.text("classifier"), "jar", version);
            roots.put(artifact, new Dependency(artifact, "runtime", false, exclusions));
        }
        Set<File> jars = new LinkedHashSet<>();
        dependencies.closureOf(new ArrayList<>(roots.values())).forEach(it -> jars.add(it.getFile()));
        return jars;
    }

    private String managedVersion(String group, String name) {
        org.apache.maven.artifact.Artifact managed =
                module.getManagedVersionMap().get(group + ":" + name + ":jar");
        if (managed == null) {
            throw new IllegalArgumentException("The annotation processor " + group + ":" + name + " has no version");
        }
        return managed.getVersion();
    }

    private List<Map<String, Object>> sourceSets(Set<File> classpath) {
        List<Map<String, Object>> sets = new ArrayList<>();
        for (MavenProject each : dependencies.modules()) {
            sets.add(sourceSet(each, true));
            sets.add(sourceSet(each, false));
        }
        sets.removeIf(set -> !classpath.contains(set.get("classes")));
        return sets;
    }

    private Map<String, Object> sourceSet(MavenProject owner, boolean isTest) {
        Build build = owner.getBuild();
        Set<File> sources = new LinkedHashSet<>();
        (isTest ? owner.getTestCompileSourceRoots() : owner.getCompileSourceRoots())
                .forEach(root -> sources.add(file(owner, root)));
        for (PluginSettings added :
                PluginSettings.ofEach(session, owner, BUILD_HELPER, isTest ? "add-test-source" : "add-source")) {
            added.list("sources").forEach(root -> sources.add(file(owner, root)));
        }
        Set<File> resources = new LinkedHashSet<>();
        // A folder that is copied to another path, or is the whole module, is no root of resources.
        (isTest ? build.getTestResources() : build.getResources())
                .stream()
                        .filter(resource -> resource.getTargetPath() == null)
                        .map(resource -> file(owner, resource.getDirectory()))
                        .filter(folder -> !owner.getBasedir().toPath().startsWith(folder.toPath()))
                        .forEach(resources::add);
        File classes = file(owner, isTest ? build.getTestOutputDirectory() : build.getOutputDirectory());
        return Map.of("sources", sources, "resources", resources, "classes", classes, "isTest", isTest);
    }

    private Set<File> buildFiles() {
        for (MavenProject each : session.getProjects()) {
            for (MavenProject pom = each; pom != null && pom.getFile() != null; pom = pom.getParent()) {
                buildFiles.add(pom.getFile());
            }
        }
        return buildFiles;
    }

    private static File file(MavenProject owner, String path) {
        return owner.getBasedir().toPath().resolve(path).normalize().toFile();
    }

    /** Splits as Surefire does. */
    private static List<String> split(String line) {
        try {
            return line == null
                    ? List.of()
                    : List.of(CommandLineUtils.translateCommandline(line.replaceAll("\\s", " ")));
        } catch (Exception e) {
            throw new IllegalArgumentException("Unbalanced quotes in " + line, e);
        }
    }
}
