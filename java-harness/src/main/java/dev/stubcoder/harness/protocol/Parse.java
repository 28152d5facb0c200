package dev.stubcoder.harness.protocol;

/** A text from a mock, of which a factory or a constructor was to make an object. */
public final class Parse extends Data {
    public final int text;
    public final JavaType result;
    public final boolean isAccepted;

    public Parse(int text, JavaType result, boolean isAccepted) {
        this.text = text;
        this.result = result;
        this.isAccepted = isAccepted;
    }
}
