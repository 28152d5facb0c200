package dev.stubcoder.harness.protocol;

import java.util.List;

/** One statement of a stub program. */
@Union
public abstract class Element extends Data {
    private Element() {}

    /** It is evaluated where it is first used. */
    public static final class Define extends Element {
        public int var;
        public JavaType ty;
        public Expr init;
        /** Setters called on the value, or the calls on its builder if there is a {@code finish}. */
        public List<Step> steps;

        public Member finish;
    }

    public static final class Stub extends Element {
        public int site;
        public Expr mock;
        public MockKind kind;
        public Member method;
        public List<Matcher> matchers;
        /** The last repeats for ever. */
        public List<Reaction> reactions;
    }

    public static final class Step extends Data {
        public Member method;
        public List<Expr> arguments;
    }
}
