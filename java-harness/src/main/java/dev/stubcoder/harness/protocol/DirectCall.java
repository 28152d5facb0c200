package dev.stubcoder.harness.protocol;

/** A call of the code's that no mock of the test's can answer. The server's type of the same name explains each field. */
public final class DirectCall extends Data {
    public Member method;
    public Member source;
    public int site;
    public Place place;
    public Value returned;
    public boolean hasReturned;
    public boolean dependsOnMocks;
}
