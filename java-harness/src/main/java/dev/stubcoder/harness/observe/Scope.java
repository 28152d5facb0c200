package dev.stubcoder.harness.observe;

import dev.stubcoder.harness.protocol.Expr;
import dev.stubcoder.harness.protocol.JavaType;
import dev.stubcoder.harness.protocol.Literals;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;

/** Finds the expressions by which objects can be named: strings and numbers by their value, all else by identity. */
public final class Scope {
    /** An expression and its declared type. */
    public static final class Name {
        final Expr expression;
        final JavaType type;

        public Name(Expr expression, JavaType type) {
            this.expression = expression;
            this.type = type;
        }
    }

    private final Map<Object, List<Name>> byValue = new HashMap<>();
    private final Map<Object, List<Name>> byIdentity = new IdentityHashMap<>();

    public synchronized void add(Object value, Name name) {
        if (value != null && !(value instanceof Boolean)) {
            index(value).computeIfAbsent(value, key -> new ArrayList<>(1)).add(name);
        }
    }

    public synchronized boolean has(Object value) {
        return index(value).containsKey(value);
    }

    synchronized List<Name> namesOf(Object value) {
        return List.copyOf(index(value).getOrDefault(value, List.of()));
    }

    private Map<Object, List<Name>> index(Object value) {
        return Literals.isLiteral(value) ? byValue : byIdentity;
    }
}
