package dev.stubcoder.harness.protocol;

/** What answered a call on a mock. */
@Union
public abstract class Answerer extends Data {
    private Answerer() {}

    public static final class Default extends Answerer {}

    @Tag("program")
    @Tuple("element")
    public static final class ByProgram extends Answerer {
        public final int element;

        public ByProgram(int element) {
            this.element = element;
        }
    }

    /** A stub of the user's. */
    @Tuple("id")
    public static final class Statement extends Answerer {
        public final int id;

        public Statement(int id) {
            this.id = id;
        }
    }

    /** A stub that the server may not change. */
    public static final class Elsewhere extends Answerer {}
}
