package dev.stubcoder.harness.observe;

import dev.stubcoder.harness.wire.Literals;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Knows the values that the candidate made when it meets them again. */
final class Provenance {
    /** Each with the number of the variable that holds it, if one does. */
    private final Map<Object, Integer> made = Collections.synchronizedMap(new IdentityHashMap<>());

    private final Set<String> texts = ConcurrentHashMap.newKeySet();

    void add(Object value) {
        if (value != null) {
            made.putIfAbsent(value, null);
        }
        if (value instanceof String || value instanceof Number && Literals.isLiteral(value)) {
            texts.add(value.toString().toLowerCase(Locale.ROOT));
        }
    }

    void define(Object value, int variable) {
        made.put(value, variable);
    }

    boolean isMade(Object value) {
        return made.containsKey(value);
    }

    /** Null if none holds it. */
    Integer variableOf(Object value) {
        return made.get(value);
    }

    /** Whether the candidate made the value, or one that it may have been derived from. */
    boolean isOurs(Object value) {
        if (value == null || !Literals.isLiteral(value)) {
            return made.containsKey(value);
        }
        String text = value.toString().toLowerCase(Locale.ROOT);
        return texts.contains(text)
                || texts.stream()
                        .anyMatch(own ->
                                own.length() > 2 && (text.contains(own) || text.length() > 2 && own.contains(text)));
    }
}
