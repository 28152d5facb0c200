package dev.stubcoder.harness.protocol;

/** An expression and its static type. */
public final class Typed extends Data {
    public final JavaType ty;
    public final Expr expr;
    /** Its value if javac knows it, else null. */
    public final Literal constant;

    public Typed(JavaType ty, Expr expr, Literal constant) {
        this.ty = ty;
        this.expr = expr;
        this.constant = constant;
    }
}
