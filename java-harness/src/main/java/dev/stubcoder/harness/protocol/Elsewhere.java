package dev.stubcoder.harness.protocol;

/** How a run's surroundings differ from this machine's at this moment. A part that is null or zero does not. */
public final class Elsewhere extends Data {
    public String zone;
    public String locale;
    public long hoursLater;
    public int moreCores;
}
