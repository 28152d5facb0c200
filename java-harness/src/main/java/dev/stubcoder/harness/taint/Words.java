package dev.stubcoder.harness.taint;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A set of words and numbers, whatever their case and whatever stands between them. */
final class Words {
    /** A number of so few digits keeps no secret, and libraries count and sum all the time. */
    static final int SHORT_NUMBER = 3;

    /** A hash in hexadecimal is one word, and not many short ones. */
    private static final Pattern TOKEN =
            Pattern.compile("\\b(?=\\d*+[a-f])(?=[a-f]*+\\d)[0-9a-f]{5,}+\\b|\\p{L}+|[1-9][0-9]*");

    private static final Pattern HUMP = Pattern.compile("(?<=\\p{Ll})(?=\\p{Lu})");
    /** What printing an ordinary value adds to it. */
    private static final Set<String> PRINTED = Set.of("null", "true", "false", "optional", "empty", "pt", "utc");

    private final Set<String> known = new HashSet<>(PRINTED);

    void add(String text) {
        for (Matcher tokens = TOKEN.matcher(text); tokens.find(); ) {
            if (known.add(tokens.group().toLowerCase(Locale.ROOT))) {
                for (String part : HUMP.split(tokens.group())) {
                    known.add(part.toLowerCase(Locale.ROOT));
                }
            }
        }
    }

    /** Whether the text is made of these alone. */
    boolean cover(String text) {
        return missing(text, 1).isEmpty();
    }

    /** The first tokens of the text that are not made of these. */
    List<String> missing(String text, int most) {
        List<String> missing = new ArrayList<>();
        for (Matcher tokens = TOKEN.matcher(text); missing.size() < most && tokens.find(); ) {
            if (!has(tokens.group()) && !HUMP.splitAsStream(tokens.group()).allMatch(this::has)) {
                missing.add(tokens.group());
            }
        }
        return missing;
    }

    private boolean has(String token) {
        return token.length() <= (Character.isDigit(token.charAt(0)) ? SHORT_NUMBER : 1)
                || known.contains(token.toLowerCase(Locale.ROOT));
    }
}
