package dev.stubcoder.harness.protocol;

/** The collections and wrappers that a stub program can build. */
public enum ContainerKind {
    LIST,
    SET,
    ARRAY,
    STREAM,
    ITERATOR,
    ENUMERATION,
    OPTIONAL,
    FUTURE,
    MONO,
    FLUX
}
