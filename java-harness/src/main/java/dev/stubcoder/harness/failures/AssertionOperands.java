package dev.stubcoder.harness.failures;

import dev.stubcoder.harness.types.Reflection;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads from a failed assertion's exception what it expected and what it got. */
final class AssertionOperands {
    /** JUnit, TestNG, Hamcrest, AssertJ and Truth, and those that copy their wording. */
    private static final Pattern EXPECTED_FIRST =
            Pattern.compile("(?s)[Ee]xpected ?:? *(?:is )?(.*?)\\s*but(?: was ?:|: was| found) *([^\\n]*)");

    /** AssertJ's checks of an exception's message. */
    private static final Pattern MESSAGE_EXPECTED_FIRST = Pattern.compile(
            "(?s)Expecting (?:\\w+ )*?message(?: to be)?:\\s*<?\"(.*?)\">?\\s*but was:\\s*<?\"(.*?)\">?(?:\\n|$)");

    private static final Pattern MESSAGE_ACTUAL_FIRST = Pattern.compile(
            "(?s)Expecting (?:\\w+ )*?(?:message|actual):\\s*<?\"(.*?)\">?\\s*to (?:contain|start with|end with):\\s*<?\"(.*?)\">?\\s*(?:\\n|$)");
    /** Reactor's {@code StepVerifier}. */
    private static final Pattern STEP = Pattern.compile("(?s)\\(expected value: (.*); actual value: (.*)\\)");

    private static final Pattern INTEGER = Pattern.compile("-?\\d{1,18}L?");
    private static final Pattern REAL = Pattern.compile("-?\\d+\\.\\d+(E-?\\d+)?");

    private AssertionOperands() {}

    /** The expected and the actual value, or null if it does not tell. */
    static List<Object> of(Throwable thrown, String message) {
        Matcher texts = MESSAGE_EXPECTED_FIRST.matcher(message);
        Matcher reversed = MESSAGE_ACTUAL_FIRST.matcher(message);
        Matcher step = STEP.matcher(message);
        if (step.find()) {
            return Arrays.asList(valueOf(step.group(1)), valueOf(step.group(2)));
        } else if (texts.find()) {
            return List.of(texts.group(1), texts.group(2));
        } else if (reversed.find()) {
            return List.of(reversed.group(2), reversed.group(1));
        }
        List<Object> fields = fieldsOf(thrown);
        Matcher worded = EXPECTED_FIRST.matcher(message);
        return fields != null || !worded.find()
                ? fields
                : Arrays.asList(valueOf(worded.group(1)), valueOf(worded.group(2)));
    }

    private static List<Object> fieldsOf(Throwable thrown) {
        for (Class<?> type = thrown.getClass(); type != null; type = type.getSuperclass()) {
            boolean isWrapped = type.getName().equals("org.opentest4j.AssertionFailedError");
            if (isWrapped || type.getName().endsWith(".ComparisonFailure")) {
                Object expected = Reflection.call(thrown, "getExpected");
                Object actual = Reflection.call(thrown, "getActual");
                if (expected == null
                        || actual == null
                        || thrown.getClass().getName().startsWith("org.mockito.")) {
                    return null;
                }
                return isWrapped ? Arrays.asList(unwrapped(expected), unwrapped(actual)) : List.of(expected, actual);
            }
        }
        return null;
    }

    /** The wrapper keeps only a value that is serializable, and the text of any other. */
    private static Object unwrapped(Object wrapper) {
        Object value = Reflection.call(wrapper, "getValue");
        return value == null ? valueOf(String.valueOf(Reflection.call(wrapper, "getStringRepresentation"))) : value;
    }

    private static Object valueOf(String printed) {
        String text = printed.strip().lines().findFirst().orElse("");
        if (text.matches("<.*>|\\[.*]")) {
            text = text.substring(1, text.length() - 1);
        }
        if (text.matches("\".*\"")) {
            return text.substring(1, text.length() - 1);
        } else if (INTEGER.matcher(text).matches()) {
            long number = Long.parseLong(text.replace("L", ""));
            return number == (int) number && !text.endsWith("L") ? (Object) (int) number : (Object) number;
        } else if (REAL.matcher(text).matches()) {
            return Double.valueOf(text);
        } else if (text.equals("true") || text.equals("false")) {
            return Boolean.valueOf(text);
        }
        return text.equals("null") ? null : text;
    }
}
