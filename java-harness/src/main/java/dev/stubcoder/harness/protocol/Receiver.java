package dev.stubcoder.harness.protocol;

/** What a field or a method is a member of. */
@Union
public abstract class Receiver extends Data {
    private Receiver() {}

    @Tuple("type")
    public static final class Static extends Receiver {
        public final JavaType type;

        public Static(JavaType type) {
            this.type = type;
        }
    }

    /** The test class, or one around it, left unnamed. */
    public static final class Test extends Receiver {}

    @Tag("value")
    @Tuple("expr")
    public static final class Instance extends Receiver {
        public final Expr expr;

        public Instance(Expr expr) {
            this.expr = expr;
        }
    }
}
