package dev.stubcoder.harness.taint;

/**
 * What went into a value besides the test's text, the code's constants and the stubs' answers, as bits of an int. Only a
 * value without any may be written into a test.
 */
public final class Taint {
    public static final int NONE = 0;
    /** The present time. */
    public static final int CLOCK = 1;
    /** The zone, the locale, the host, a path, the cores, chance. */
    public static final int MACHINE = 2;
    /** Nothing accounts for it, or it is a hash, which no reader can check. */
    public static final int UNKNOWN = 4;
    /** An environment variable or a system property. */
    public static final int SETTING = 8;
    /** The content of a file, a resource, a connection or a database. */
    public static final int CONTENT = 16;
    /** This system's line separator, which leaves the rest of a text as good as it was. */
    public static final int LINE_END = 128;

    public static final int ANY = CLOCK | MACHINE | UNKNOWN | SETTING | CONTENT | LINE_END;
    public static final int PRIVATE = SETTING | CONTENT;

    /** Of an object: a tainted value is somewhere inside. Its other parts are as good as before. */
    static final int HOLDS = 32;
    /** Of a builder: it has printed an object, so its text must be accounted for. */
    static final int UNCHECKED = 64;

    private Taint() {}
}
