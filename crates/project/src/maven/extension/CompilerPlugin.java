package dev.stubcoder.maven;

import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.project.MavenProject;
import org.eclipse.aether.RepositoryException;

/** Says how the compiler plugin would compile a module. Stale main sources and tests get the same options from us. */
final class CompilerPlugin {
    private final MavenProject module;
    private final PluginSettings main;
    private final PluginSettings tests;

    CompilerPlugin(MavenSession session, MavenProject module) {
        this.module = module;
        main = PluginSettings.of(session, module, "maven-compiler-plugin", "compile");
        tests = PluginSettings.of(session, module, "maven-compiler-plugin", "testCompile");
    }

    String encoding() {
        return tests.text("encoding", "${encoding}", "${project.build.sourceEncoding}");
    }

    String release() {
        String release =
                tests.text("testRelease", "${maven.compiler.testRelease}", "release", "${maven.compiler.release}");
        String source = tests.text("testSource", "${maven.compiler.testSource}", "source", "${maven.compiler.source}");
        return release != null ? release : source;
    }

    List<String> arguments() {
        List<String> arguments = argumentsOf(tests, "testCompilerArgument", "compilerArgument");
        List<String> ofMain = argumentsOf(main, "compilerArgument");
        if (!ofMain.contains("-proc:none")) {
            arguments.removeIf("-proc:none"::equals);
        }
        ofMain.removeIf(argument -> !argument.startsWith("-A") || arguments.contains(argument));
        arguments.addAll(0, ofMain);
        return arguments;
    }

    /** Empty if the processors are to be found on the classpath. */
    List<File> processorPath(Dependencies dependencies) throws RepositoryException {
        List<PluginSettings> paths = tests.children("annotationProcessorPaths");
        paths.addAll(main.children("annotationProcessorPaths"));
        return dependencies.closureOf(module, paths);
    }

    /** The classes that {@code annotationProcessors} names. */
    List<String> processors() {
        List<String> names = new ArrayList<>(main.list("annotationProcessors"));
        names.addAll(tests.list("annotationProcessors"));
        return names;
    }

    boolean discoversProcessors() {
        return Stream.of(main, tests)
                .anyMatch(it -> it.list("annotationProcessors").isEmpty()
                        && !argumentsOf(it, "compilerArgument").contains("-proc:none"));
    }

    private static List<String> argumentsOf(PluginSettings compiler, String... lines) {
        List<String> arguments = new ArrayList<>(compiler.list("compilerArgs"));
        arguments.addAll(compiler.words(lines));
        compiler.map("compilerArguments").forEach((name, value) -> {
            if (name.startsWith("A")) {
                arguments.add("-" + name + (value.isEmpty() ? "" : "=" + value));
            }
        });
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
}
