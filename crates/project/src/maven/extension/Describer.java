package dev.stubcoder.maven;

import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.model.Build;
import org.apache.maven.project.DependencyResolutionException;
import org.apache.maven.project.MavenProject;
import org.eclipse.aether.RepositoryException;
import org.eclipse.aether.artifact.Artifact;

/** Puts together the description of a module: its classpaths, its folders, and what its plugins would do. */
final class Describer {
    private static final String BUILD_HELPER = "build-helper-maven-plugin";

    private final MavenSession session;
    private final MavenProject module;
    private final Dependencies dependencies;
    private final Surefire surefire;
    private final CompilerPlugin compiler;
    private final Toolchains toolchains;

    Describer(MavenSession session, MavenProject module, Dependencies dependencies, Toolchains toolchains) {
        this.toolchains = toolchains;
        this.session = session;
        this.module = module;
        this.dependencies = dependencies;
        surefire = new Surefire(session, module);
        compiler = new CompilerPlugin(session, module);
    }

    Map<String, Object> describe() throws DependencyResolutionException, RepositoryException, IOException {
        List<Artifact> jars = dependencies.ofTests();
        Set<File> classpath = new LinkedHashSet<>();
        Set<File> compileOnly = new LinkedHashSet<>();
        classpath.add(file(module, module.getBuild().getTestOutputDirectory()));
        classpath.add(file(module, module.getBuild().getOutputDirectory()));
        for (Artifact jar : jars) {
            (surefire.excludes(jar) ? compileOnly : classpath)
                    .add(file(module, jar.getFile().getPath()));
        }
        List<MavenProject> modules = dependencies.modules();
        modules.stream().skip(1).forEach(sibling -> compileOnly.addAll(dependencies.privateTo(sibling)));
        compileOnly.removeAll(classpath);
        List<File> runOnly = surefire.additionalClasspath(dependencies);
        runOnly.removeAll(classpath);
        classpath.addAll(runOnly);
        Set<File> visible = new LinkedHashSet<>(classpath);
        visible.addAll(compileOnly);
        Processors processors = new Processors(session, modules, dependencies, visible);
        List<String> compilerArgs = compiler.arguments();
        compilerArgs.addAll(processors.arguments());

        Map<String, Object> answer = new LinkedHashMap<>();
        answer.put("root", module.getBasedir());
        answer.put("projectRoot", new File(session.getExecutionRootDirectory()));
        answer.put("buildFolder", file(module, module.getBuild().getDirectory()));
        answer.put("workingFolder", surefire.workingFolder());
        answer.put("toolchain", toolchains.home(surefire));
        answer.put("toolchainVersions", toolchains.versions());
        answer.put("classpath", classpath);
        answer.put("compileOnly", compileOnly);
        answer.put("runOnly", runOnly);
        answer.put("jvmArgs", surefire.jvmArgs(jars));
        answer.put("environment", surefire.environment());
        answer.put("release", compiler.release());
        answer.put("encoding", compiler.encoding());
        answer.put("processorPath", processors.path());
        answer.put("compilerArgs", compilerArgs);
        answer.put("sourceSets", sourceSets(classpath));
        answer.put("buildFiles", buildFiles());
        return answer;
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
        Set<File> others = isTest ? Set.of() : otherSources(owner);
        return Map.of(
                "sources",
                sources,
                "otherSources",
                others,
                "resources",
                resources,
                "classes",
                classes,
                "isTest",
                isTest);
    }

    /** Where the plugins of other languages look for production code. */
    private Set<File> otherSources(MavenProject owner) {
        List<String> folders = new ArrayList<>(List.of("src/main/kotlin", "src/main/groovy", "src/main/scala"));
        folders.addAll(PluginSettings.of(session, owner, "kotlin-maven-plugin", "compile")
                .list("sourceDirs"));
        PluginSettings.of(session, owner, "gmavenplus-plugin", "compile")
                .children("sources")
                .forEach(it -> folders.add(it.text("directory")));
        folders.add(PluginSettings.of(session, owner, "scala-maven-plugin", "compile")
                .text("sourceDir"));
        Set<File> others = new LinkedHashSet<>();
        folders.stream().filter(Objects::nonNull).forEach(folder -> others.add(file(owner, folder)));
        return others;
    }

    private Set<File> buildFiles() {
        Set<File> buildFiles = new LinkedHashSet<>(toolchains.files());
        Optional.ofNullable(surefire.propertiesFile()).ifPresent(buildFiles::add);
        for (MavenProject each : session.getProjects()) {
            for (MavenProject pom = each; pom != null && pom.getFile() != null; pom = pom.getParent()) {
                buildFiles.add(pom.getFile());
            }
        }
        return buildFiles;
    }

    static File file(MavenProject owner, String path) {
        return owner.getBasedir().toPath().resolve(path).normalize().toFile();
    }
}
