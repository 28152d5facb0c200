package dev.stubcoder.harness.compile;

import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.util.JavacTask;
import dev.stubcoder.harness.protocol.Reply;
import dev.stubcoder.harness.protocol.Request;
import java.io.IOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.StandardLocation;
import javax.tools.ToolProvider;

/** The JDK's compiler. One file manager serves every request, so each jar is opened and indexed once. */
public final class Javac {
    private static final Pattern UNREPORTED = Pattern.compile("unreported exception ([^\\s;]+);");

    private final JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    private final StandardJavaFileManager files =
            compiler.getStandardFileManager(null, Locale.ROOT, StandardCharsets.UTF_8);

    /** Loads the compiler's classes by attributing a small test, with a file manager of its own. It writes nothing. */
    public static void warmUp() throws IOException {
        String text = "import static org.mockito.Mockito.*; class WarmUp { void test(java.util.List<String> list) {"
                + " when(list.get(anyInt())).thenAnswer(call -> \"item\" + call.getArgument(0)); } }";
        Javac javac = new Javac();
        try (StandardJavaFileManager files = javac.files) {
            List<JavaFileObject> sources = List.of(new Source(Path.of("WarmUp.java"), text));
            List<String> options = List.of("-proc:none");
            ((JavacTask) javac.compiler.getTask(Writer.nullWriter(), files, null, options, null, sources)).analyze();
        }
    }

    /** Compiles the request's sources into its folder. */
    public Reply.Compiled compile(Request.Compile request) throws IOException {
        DiagnosticCollector<JavaFileObject> diagnostics = new DiagnosticCollector<>();
        task(request, diagnostics).call();
        return new Reply.Compiled(errors(diagnostics));
    }

    /** Attributes one source, in spite of its errors, and reads the expressions that the request asks about. */
    public Reply.Reading read(Request.Read request) throws IOException {
        DiagnosticCollector<JavaFileObject> diagnostics = new DiagnosticCollector<>();
        JavacTask task = task(request, diagnostics);
        CompilationUnitTree unit = task.parse().iterator().next();
        task.analyze();
        return new FileReader(task, unit).read(request, errors(diagnostics));
    }

    private JavacTask task(Request.OnSources request, DiagnosticCollector<JavaFileObject> diagnostics)
            throws IOException {
        files.setLocationFromPaths(StandardLocation.CLASS_PATH, request.classpath);
        files.setLocationFromPaths(StandardLocation.SOURCE_PATH, List.of());
        files.setLocationFromPaths(StandardLocation.CLASS_OUTPUT, List.of(request.output));
        files.setLocationFromPaths(StandardLocation.ANNOTATION_PROCESSOR_PATH, processorPath(request));
        List<String> options =
                new ArrayList<>(List.of("-g", "-parameters", "-nowarn", "-Xlint:none", "-implicit:none"));
        options.addAll(List.of("-Xmaxerrs", "10000", "-XDshould-stop.ifError=FLOW", "-Xdiags:compact"));
        options.addAll(request.options);
        List<JavaFileObject> sources = new ArrayList<>();
        request.sources.forEach(source -> sources.add(new Source(source.path, source.text)));
        JavaFileManager visible = request.removed.isEmpty() ? files : new WithoutClasses(files, request.removed);
        return (JavacTask) compiler.getTask(Writer.nullWriter(), visible, diagnostics, options, null, sources);
    }

    /** Javac opens every jar of it to look for plug-ins, even if it is to run no processor. */
    private static List<Path> processorPath(Request.OnSources request) {
        if (!request.processorPath.isEmpty()) {
            return request.processorPath;
        }
        boolean hasPlugIn = request.options.stream().anyMatch(option -> option.startsWith("-Xplugin"));
        return request.options.contains("-proc:none") && !hasPlugIn ? List.of() : request.classpath;
    }

    private static List<Reply.CompileError> errors(DiagnosticCollector<JavaFileObject> diagnostics) {
        List<Reply.CompileError> errors = new ArrayList<>();
        for (Diagnostic<? extends JavaFileObject> diagnostic : diagnostics.getDiagnostics()) {
            if (diagnostic.getKind() == Diagnostic.Kind.ERROR) {
                errors.add(new Reply.CompileError(
                        diagnostic.getSource() == null
                                ? ""
                                : diagnostic.getSource().getName(),
                        Math.max(0, diagnostic.getLineNumber()),
                        Math.max(0, diagnostic.getPosition()),
                        diagnostic.getCode(),
                        unreportedException(diagnostic),
                        diagnostic.getMessage(Locale.ROOT)));
            }
        }
        return errors;
    }

    /** The compiler's API gives it only in the message, by its canonical name. */
    private static String unreportedException(Diagnostic<?> diagnostic) {
        Matcher name = UNREPORTED.matcher(diagnostic.getMessage(Locale.ROOT));
        return name.lookingAt() ? name.group(1) : null;
    }

    private static final class Source extends SimpleJavaFileObject {
        private final Path path;
        private final String text;

        Source(Path path, String text) {
            super(path.toUri(), Kind.SOURCE);
            this.path = path;
            this.text = text;
        }

        @Override
        public String getName() {
            return path.toString();
        }

        @Override
        public CharSequence getCharContent(boolean ignoreEncodingErrors) {
            return text;
        }
    }
}
