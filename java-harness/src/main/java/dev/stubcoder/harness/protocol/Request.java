package dev.stubcoder.harness.protocol;

import com.google.gson.annotations.SerializedName;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** What the server asks of a worker. The server's types of the same names explain the fields. */
@Union
public abstract class Request extends Data {
    private Request() {}

    public abstract static class OnSources extends Request {
        public List<Source> sources;
        public List<Path> classpath;
        public List<String> removed = List.of();
        public List<Path> processorPath;
        public List<String> options;
        public Path output;
    }

    public static final class Compile extends OnSources {}

    public static final class Read extends OnSources {
        @SerializedName("class")
        public String className;

        public List<Span> spans;
        public List<String> constants = List.of();
    }

    public abstract static class OnTests extends Request {
        @SerializedName("class")
        public String className;

        public List<String> tests;
        public List<Path> folders;
        public List<Path> testFolders;
        public List<Path> resources;
        public Path projectRoot;
        public Path buildFolder;
        public boolean allowSideEffects;
    }

    public static final class Load extends OnTests {
        public Map<String, JavaType> variables;
    }

    public static final class Prove extends OnTests {
        public long limit;
        public boolean learn;
        public boolean wholeClass;
        public boolean inClass;
    }

    public static final class Describe extends Request {
        public List<JavaType> types;
        public boolean members;
    }

    public static final class Run extends Request {
        public List<Program> programs;
        public Detail detail;
        public int patience;
        public long limit;
        public boolean learn;
        public boolean isolated;
    }

    public static final class Survey extends Request {
        public List<Path> folders;
        public String file;
    }

    public static final class Trial extends Request {
        public int test;
        public boolean learn;
        public Integer fault;
        public List<String> files;
        public Detail detail;
        public int patience;
        public long limit;
        public boolean isolated;
    }

    public static final class Rest extends Request {}

    public static final class Source extends Data {
        public Path path;
        public String text;
    }

    /** Of an expression, or of the name in a variable's declaration. */
    @Tuple({"start", "end", "text"})
    public static final class Span extends Data {
        public final long start;
        public final long end;
        public final String text;

        public Span(long start, long end, String text) {
            this.start = start;
            this.end = end;
            this.text = text;
        }
    }
}
