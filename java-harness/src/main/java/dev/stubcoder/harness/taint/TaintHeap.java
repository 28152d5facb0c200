package dev.stubcoder.harness.taint;

import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The taints outside the frames: of objects, of fields, and of the scalars that libraries may hand back. */
public final class TaintHeap {
    private static final int MAX_SCALARS = 256;
    private static final int MAX_OBJECTS = 50_000;
    private static final int MAX_TEXT = 10_000;

    private final Map<Object, Integer> objects = new IdentityHashMap<>();
    private final Map<Object, Map<String, Integer>> fields = new IdentityHashMap<>();
    private final Map<String, Scalar> scalars = new LinkedHashMap<>();
    /** Of all that it has held. Zero for most tests, which then need no look-up. */
    private volatile int taints;

    /** Whether a static field holds something of the clock, the zone, the locale or the like. */
    public boolean dependsOnPlace() {
        return (taints & (Taint.CLOCK | Taint.MACHINE)) != 0;
    }

    boolean isEmpty() {
        return taints == 0;
    }

    synchronized void mark(Object object, int taint) {
        taints |= taint;
        if (objects.size() < MAX_OBJECTS) {
            objects.merge(object, taint, (one, other) -> one | other);
        }
    }

    synchronized int markOf(Object object) {
        return objects.getOrDefault(object, Taint.NONE);
    }

    synchronized void write(Object holder, String field, int taint) {
        taints |= taint;
        if (taint != Taint.NONE && fields.size() < MAX_OBJECTS || fields.containsKey(holder)) {
            fields.computeIfAbsent(holder, absent -> new HashMap<>()).put(field, taint);
        }
    }

    synchronized int read(Object holder, String field) {
        return fields.getOrDefault(holder, Map.of()).getOrDefault(field, Taint.NONE);
    }

    /** For an object that outlives its run. */
    synchronized void copyFields(Object holder, TaintHeap target) {
        fields.getOrDefault(holder, Map.of()).forEach((field, taint) -> target.write(holder, field, taint));
    }

    /** A text {@code isTelling} if no other would hold it by chance. */
    synchronized void note(String text, int taint, boolean isTelling) {
        taints |= taint;
        Scalar known = scalars.get(text);
        if (known != null) {
            scalars.put(text, new Scalar(known.taint | taint, known.isTelling || isTelling));
        } else if (scalars.size() < MAX_SCALARS && !text.isEmpty() && text.length() <= MAX_TEXT) {
            scalars.put(text, new Scalar(taint, isTelling));
        }
    }

    /** The taints of the scalars in a text. Those that may be there by chance count only if {@code isSuspect}. */
    synchronized int within(String text, boolean isSuspect) {
        int found = Taint.NONE;
        for (Map.Entry<String, Scalar> entry : scalars.entrySet()) {
            if ((isSuspect || entry.getValue().isTelling) && standsIn(entry.getKey(), text)) {
                found |= entry.getValue().taint;
            }
        }
        return found;
    }

    /** The scalars that stand in a text, but for short numbers. */
    synchronized List<String> piecesOf(String text) {
        return scalars.keySet().stream()
                .filter(piece -> !piece.matches("\\d{1,3}") && standsIn(piece, text))
                .collect(Collectors.toList());
    }

    synchronized String masked(String message) {
        String masked = message;
        for (Map.Entry<String, Scalar> entry : scalars.entrySet()) {
            if (entry.getValue().isTelling && (entry.getValue().taint & Taint.PRIVATE) != 0) {
                masked = masked.replace(entry.getKey(), "***");
            }
        }
        return masked;
    }

    /** A number does not stand in a longer one. */
    private static boolean standsIn(String piece, String text) {
        for (int at = text.indexOf(piece); at >= 0; at = text.indexOf(piece, at + 1)) {
            int end = at + piece.length();
            if (!(areDigits(text, at - 1) || areDigits(text, end - 1))) {
                return true;
            }
        }
        return false;
    }

    private static boolean areDigits(String text, int first) {
        return first >= 0
                && first + 1 < text.length()
                && Character.isDigit(text.charAt(first))
                && Character.isDigit(text.charAt(first + 1));
    }

    private static final class Scalar {
        final int taint;
        final boolean isTelling;

        Scalar(int taint, boolean isTelling) {
            this.taint = taint;
            this.isTelling = isTelling;
        }
    }
}
