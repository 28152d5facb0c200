package dev.stubcoder.harness.protocol;

import java.util.List;

/** One node of the graph that says where a run's values came from. */
public final class OriginNode extends Data {
    public final Source source;
    /** Null unless the value was a literal, an enum's constant or a value class of the JDK. */
    public final Shape shape;

    public OriginNode(Source source, Shape shape) {
        this.source = source;
        this.shape = shape;
    }

    @Union
    public abstract static class Source extends Data {
        private Source() {}

        public static final class Answer extends Source {
            public final int call;
            public final List<String> path;

            public Answer(int call, List<String> path) {
                this.call = call;
                this.path = path;
            }
        }

        public static final class Variable extends Source {
            public final String name;
            public final List<String> path;

            public Variable(String name, List<String> path) {
                this.name = name;
                this.path = path;
            }
        }

        public static final class Constant extends Source {}

        public static final class Computed extends Source {
            public final Operation operation;
            public final List<Integer> operands;
            public final Place place;

            public Computed(Operation operation, List<Integer> operands, Place place) {
                this.operation = operation;
                this.operands = operands;
                this.place = place;
            }
        }
    }
}
