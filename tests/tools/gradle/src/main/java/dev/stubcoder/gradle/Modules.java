package dev.stubcoder.gradle;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.jar.JarFile;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.gradle.util.GradleVersion;

/**
 * Gradle looks for a jar of each of its modules in its {@code lib} folder. The API jar is all of them in one, so this
 * writes small jars that refer to it.
 */
public final class Modules {
    private static final String DESCRIPTOR = "-classpath.properties";
    private static final String COMPILER_PLUGIN = "gradle-java-compiler-plugin";
    private static final String COMPILE_TASK = "org/gradle/internal/compiler/java/IncrementalCompileTask.class";

    /** Gradle asks for these, though the API jar has no trace of them. */
    private static final List<String> LEFT_OUT = List.of(
            "gradle-api-metadata",
            "gradle-installation-beacon",
            "gradle-kotlin-dsl",
            "gradle-kotlin-dsl-extensions",
            "gradle-kotlin-dsl-provider-plugins",
            "gradle-kotlin-dsl-tooling-models",
            "gradle-test-kit");

    /** Libraries that Gradle finds by name. Each is inside the API jar, or is not used. */
    private static final String LIBRARIES = "asm commons-io commons-lang groovy-console groovy-dateutil"
            + " groovy-docgenerator groovy-groovydoc groovy-sql groovy-swing groovy-test guava javaparser-core"
            + " jul-to-slf4j kotlin-reflect kryo native-platform slf4j-api";

    private Modules() {}

    /** Takes the API jar, which lies in the {@code lib} folder, and the folder of these classes. */
    public static void main(String[] arguments) throws IOException {
        Path api = Path.of(arguments[0]);
        String suffix = "-" + GradleVersion.current().getVersion() + ".jar";
        byte[] reference = ("projects=\nruntime=" + api.getFileName()).getBytes(StandardCharsets.UTF_8);
        for (String module : modulesOf(api)) {
            write(api.resolveSibling(module + suffix), Map.of(module + DESCRIPTOR, reference));
        }
        byte[] compileTask = Files.readAllBytes(Path.of(arguments[1], COMPILE_TASK));
        write(
                api.resolveSibling(COMPILER_PLUGIN + suffix),
                Map.of(COMPILER_PLUGIN + DESCRIPTOR, new byte[0], COMPILE_TASK, compileTask));
        for (String library : LIBRARIES.split(" ")) {
            write(api.resolveSibling(library + "-0.jar"), Map.of());
        }
        // Gradle compiles a version catalog against this library and against its modules' own jars.
        byte[] manifest = ("Class-Path: " + api.getFileName() + "\n").getBytes(StandardCharsets.UTF_8);
        write(api.resolveSibling("javax.inject-0.jar"), Map.of(JarFile.MANIFEST_NAME, manifest));
    }

    private static List<String> modulesOf(Path api) throws IOException {
        List<String> modules = new ArrayList<>(LEFT_OUT);
        try (ZipFile jar = new ZipFile(api.toFile())) {
            jar.stream()
                    .map(ZipEntry::getName)
                    .filter(name -> name.endsWith(DESCRIPTOR))
                    .forEach(name -> modules.add(name.replace(DESCRIPTOR, "")));
        }
        return modules;
    }

    private static void write(Path jar, Map<String, byte[]> entries) throws IOException {
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(jar))) {
            for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
                zip.putNextEntry(new ZipEntry(entry.getKey()));
                zip.write(entry.getValue());
            }
        }
    }
}
