package dev.stubcoder.harness.protocol;

import java.util.List;

/** A call on a mock that the test can name. */
public final class Call extends Data {
    public Expr mock;
    public MockKind kind;
    public Member method;
    public List<Value> arguments;
    public int site;
    public Answerer answer;
    public Place place;
    public Value returned;
    public boolean isAct;
    public boolean isOnOtherThread;
    public boolean strict;
    public Integer stubLine;
    public JavaType thrown;
}
