package dev.stubcoder.harness.protocol;

import java.util.List;

/** One decision of the production code. The server's type of the same name explains each field. */
public final class Branch extends Data {
    public int id;
    public Place place;
    public int outcome;
    public List<Integer> comparisons;
    public List<Integer> operands;
    public boolean isOnOtherThread;
}
