package dev.stubcoder.harness.protocol;

import java.util.List;

/** What a test can do with a type. What is null is not sent. */
public final class TypeInfo extends Data {
    public Kind kind;
    public List<JavaType> supertypes;
    public List<String> subtypes;
    public List<Member> constructors;
    public List<Member> methods;
    public List<Member> statics;
    public Boolean isGeneric;
    public Boolean hasEquals;
    public List<String> fields;
    public List<Pair<String, JavaType>> state;
    public List<Typed> constants;

    public enum Kind {
        CLASS,
        ABSTRACT,
        INTERFACE,
        ENUM,
        HIDDEN
    }
}
