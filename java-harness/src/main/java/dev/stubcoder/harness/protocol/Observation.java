package dev.stubcoder.harness.protocol;

import java.util.List;
import java.util.Set;

/** What one run of a candidate showed. The server's type of the same name explains each field. */
public final class Observation extends Data {
    public Failure failure;
    public int sitesPassed;
    public List<Call> calls;
    public List<Oracle> oracles;
    public List<Comparison> comparisons;
    public List<Branch> path;
    public List<OriginNode> origins;
    public List<Pair<Integer, String>> reads;
    public List<Pair<Integer, Value>> missedKeys;
    public List<Parse> parses;
    public List<DirectCall> directCalls;
    public List<Integer> coverage;
    public List<Fault> faults;
    public long caught;
    public Set<Integer> stubbed;
    public Set<Integer> unused;
    public boolean strictRunner;
    public boolean readsClock;
    public List<Pair<Integer, Boolean>> decisions;
    public List<String> withheld;
    public int zoneOffset;
    public boolean drawsAtRandom;
    public List<String> stopped;
    public String store;
    public Set<String> uninstrumented;
    public List<Typed> constants;
    public List<Pair<JavaType, Integer>> mappedExceptions;
    public List<Pair<String, Value>> variables;
    public Act act;
    public long micros;
}
