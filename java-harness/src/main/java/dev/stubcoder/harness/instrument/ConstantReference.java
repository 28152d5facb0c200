package dev.stubcoder.harness.instrument;

/** A static field that a method reads, or a class that it catches or names, in which case there is no field. */
public final class ConstantReference {
    public final String owner;
    public final String field;

    ConstantReference(String internalName, String field) {
        this.owner = internalName.replace('/', '.');
        this.field = field;
    }
}
