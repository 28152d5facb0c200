package dev.stubcoder.harness.protocol;

import java.util.List;

/** What came of the act of a test that has no oracles yet. The server's type of the same name explains each field. */
public final class Act extends Data {
    public Value result;
    public boolean hasThrown;
    public int callsBefore;
    public boolean isAlone;
    public Value message;
    public List<Place> stack;
    public List<List<Value>> arguments;
    public List<Pair<Integer, Value>> objects;
    public List<Pair<Integer, Value>> objectsBefore;
}
