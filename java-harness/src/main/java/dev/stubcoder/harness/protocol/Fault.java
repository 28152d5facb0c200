package dev.stubcoder.harness.protocol;

/** A fault that could be planted in code that a run reached, or could have. */
public final class Fault extends Data {
    public final int id;
    public final FaultKind kind;
    public final Place place;
    public final Exposure exposure;

    public Fault(int id, FaultKind kind, Place place, Exposure exposure) {
        this.id = id;
        this.kind = kind;
        this.place = place;
        this.exposure = exposure;
    }

    /** What the fault would have done to this run. */
    public enum Exposure {
        LIVE,
        INERT,
        UNREACHED,
        INITIAL
    }
}
