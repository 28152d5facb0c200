package dev.stubcoder.harness.protocol;

/** A fault that could be planted in code that a run reached. */
public final class Fault extends Data {
    public final int id;
    public final FaultKind kind;
    public final Place place;
    /** It would have changed nothing in this run. */
    public final boolean isInert;

    public Fault(int id, FaultKind kind, Place place, boolean isInert) {
        this.id = id;
        this.kind = kind;
        this.place = place;
        this.isInert = isInert;
    }
}
