package dev.stubcoder.harness.protocol;

import java.util.List;

/** An assertion or a verification that a run reached. */
public final class Oracle extends Data {
    /** Zero outside the test file. */
    public int line;

    public String name;
    public boolean passed;
    public List<Value> expected;
    public Value actual;
    public Wanted wanted;

    /** The call that a verification asks for. An argument is null where its matcher names no value. */
    public static final class Wanted extends Data {
        public final Expr mock;
        public final Member method;
        public final List<Value> arguments;

        public Wanted(Expr mock, Member method, List<Value> arguments) {
            this.mock = mock;
            this.method = method;
            this.arguments = arguments;
        }
    }
}
