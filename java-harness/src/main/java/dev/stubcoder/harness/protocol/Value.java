package dev.stubcoder.harness.protocol;

import java.util.List;

/** A snapshot of an object. */
public final class Value extends Data {
    public final Shape shape;
    /** The expressions by which the test could name it, or null. */
    public final List<Expr> names;
    /** An index into the run's origins, or null. */
    public final Integer origin;
    /** Null if the project's text alone decides it. */
    public final Provenance provenance;

    public Value(Shape shape, List<Expr> names, Integer origin, Provenance provenance) {
        this.provenance = provenance;
        this.shape = shape;
        this.names = names;
        this.origin = origin;
    }
}
