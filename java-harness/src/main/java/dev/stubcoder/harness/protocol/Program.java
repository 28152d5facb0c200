package dev.stubcoder.harness.protocol;

import java.util.List;
import java.util.Map;
import java.util.Set;

/** A candidate: definitions and stub calls, and what becomes of the stub code that the test has. */
public final class Program extends Data {
    public List<Element> elements;
    /** The user's stubs that do not run. */
    public Set<Integer> dropped;

    public Map<Integer, Filling> holes;
    /** The id of the fault that is planted while it runs, or null. */
    public Integer fault;
    /** Null for a run on this machine at this moment. */
    public Elsewhere elsewhere;

    /** One that leaves the test as it is. The fault may be null. */
    public static Program withFault(Integer fault) {
        Program program = new Program();
        program.elements = List.of();
        program.dropped = Set.of();
        program.holes = Map.of();
        program.fault = fault;
        return program;
    }

    /** What replaces an expression that feeds the user's stubs. */
    public static final class Filling extends Data {
        public JavaType ty;
        public Expr expr;
        public String label;
    }
}
