package dev.stubcoder.harness.protocol;

/** Why a value may not be written into a test. The server's type of the same name explains each. */
public enum Provenance {
    TIME,
    FOREIGN,
    PRIVATE
}
