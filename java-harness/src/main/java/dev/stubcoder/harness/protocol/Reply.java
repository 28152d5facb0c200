package dev.stubcoder.harness.protocol;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** What a worker answers. Each kind of request has its own, so the kind is not sent. */
public abstract class Reply extends Data {
    private Reply() {}

    public static final class Done extends Reply {}

    public static final class Compiled extends Reply {
        public final List<CompileError> errors;

        public Compiled(List<CompileError> errors) {
            this.errors = errors;
        }
    }

    public static final class Reading extends Reply {
        public final List<CompileError> errors;
        public final List<Typed> readings;
        public final List<Typed> fields;
        public final List<Typed> constants;
        public final List<Member> helpers;

        public Reading(
                List<CompileError> errors,
                List<Typed> readings,
                List<Typed> fields,
                List<Typed> constants,
                List<Member> helpers) {
            this.errors = errors;
            this.readings = readings;
            this.fields = fields;
            this.constants = constants;
            this.helpers = helpers;
        }
    }

    public static final class Described extends Reply {
        public final List<TypeInfo> types;

        public Described(List<TypeInfo> types) {
            this.types = types;
        }
    }

    public static final class Ran extends Reply {
        public final List<Observation> observations;
        public final boolean poisoned;

        public Ran(List<Observation> observations, boolean poisoned) {
            this.observations = observations;
            this.poisoned = poisoned;
        }
    }

    public static final class Tried extends Reply {
        public Observation observation;
        public boolean poisoned;
        public boolean hasFired;
        public boolean readsLastingState;
        public List<Pair<Integer, Boolean>> stubs;
        public List<Integer> testLines;
        public List<Integer> refusedLines;
    }

    public static final class Surveyed extends Reply {
        public final List<Site> faults = new ArrayList<>();
        public final List<Block> blocks = new ArrayList<>();
    }

    public static final class Site extends Data {
        public final int id;
        public final FaultKind kind;
        public final int line;
        public final String token;
        public final String becomes;

        public Site(int id, FaultKind kind, int line, String token, String becomes) {
            this.id = id;
            this.kind = kind;
            this.line = line;
            this.token = token;
            this.becomes = becomes;
        }
    }

    public static final class Block extends Data {
        public final Set<Integer> lines = new TreeSet<>();
        public int id;
        public boolean startsLambda;
    }

    public static final class Proven extends Reply {
        public final List<TestResult> results;
        public final boolean poisoned;

        public Proven(List<TestResult> results, boolean poisoned) {
            this.results = results;
            this.poisoned = poisoned;
        }
    }

    public static final class Rested extends Reply {
        public final boolean worn;

        public Rested(boolean worn) {
            this.worn = worn;
        }
    }

    public static final class TestResult extends Data {
        public final Failure failure;
        public final List<Integer> unusedLines;

        /** The name of a test or a class that failed, and was not asked for. */
        public final String unasked;

        public TestResult(Failure failure, List<Integer> unusedLines) {
            this.failure = failure;
            this.unusedLines = unusedLines;
            unasked = null;
        }

        public TestResult(String unasked, Failure failure) {
            this.failure = failure;
            unusedLines = List.of();
            this.unasked = unasked;
        }
    }

    public static final class CompileError extends Data {
        public final String path;
        public final long line;
        public final long offset;
        /** The compiler's code for it. */
        public final String kind;
        /** The exception that is neither caught nor declared, or null. */
        public final String exception;

        public final String message;

        public CompileError(String path, long line, long offset, String kind, String exception, String message) {
            this.path = path;
            this.line = line;
            this.offset = offset;
            this.kind = kind;
            this.exception = exception;
            this.message = message;
        }
    }
}
