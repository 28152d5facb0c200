package dev.stubcoder.harness.protocol;

/** Two values that travel as an array. */
@Tuple({"first", "second"})
public final class Pair<A, B> extends Data {
    public final A first;
    public final B second;

    public Pair(A first, B second) {
        this.first = first;
        this.second = second;
    }
}
