package dev.stubcoder.harness.protocol;

/** Two values that the code compared. */
public final class Comparison extends Data {
    public final int id;
    /** How many of the run's calls came before it. */
    public final int after;

    public final Relation test;
    public final Value left;
    public final Value right;

    public Comparison(int id, int after, Relation test, Value left, Value right) {
        this.id = id;
        this.after = after;
        this.test = test;
        this.left = left;
        this.right = right;
    }
}
