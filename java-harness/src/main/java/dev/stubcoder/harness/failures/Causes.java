package dev.stubcoder.harness.failures;

import dev.stubcoder.harness.protocol.Cause;
import dev.stubcoder.harness.protocol.JavaType;
import java.util.function.Supplier;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Reads from an exception's class and wording what went wrong, where a stub could put it right. */
final class Causes {
    private static final Pattern CAST =
            Pattern.compile("(?:cannot be cast to (?:class )?|Cannot cast \\S+ to )([\\w.$]+|\\[+L[\\w.$]+;)");
    private static final Pattern OVERRUN =
            Pattern.compile("(?<![-\\d])(\\d{1,9})(?: out[- ]of[- ]bounds for length |,? Size: |, ?length )(\\d{1,9})");
    private static final Pattern NULL_REFUSED = Pattern.compile(
            "(?i)(not|cannot|n't) be null|is null|non-?null|null (is )?not (allowed|permitted)|^null$|parse null");
    private static final Pattern CALL_COUNT =
            Pattern.compile("(?s)Wanted (?:\\*?at (?:least|most)\\*? )?(\\d{1,9}) times?.*?[Bb]ut was (\\d{1,9})");
    private static final Pattern JSON_PARSER = Pattern.compile("(?i)json|\\.jackson\\.");
    private static final Pattern JSON_PATH =
            Pattern.compile("(?:No value at JSON path \"|No results for path: |Missing property in path )([^\"\\s]*)");
    private static final Pattern KEY = Pattern.compile("[\\p{L}_][\\p{L}\\d_-]*");
    private static final Pattern MISSING_BEAN = Pattern.compile("No qualifying bean of type '([\\w.$]+)");
    private static final Pattern NULL_FIELD =
            Pattern.compile("because \"this\\.(?:this\\$\\d+\\.)*([\\w$]+)\" is null");
    private static final int MAX_NAMES = 40;
    private static final Pattern NAME = Pattern.compile("\\p{Alpha}\\w+");
    private static final Pattern UNMOCKABLE =
            Pattern.compile("(?:Cannot mock/spy|cannot mock this class:) (?:class|interface) ([\\w.$]*[\\w$])");
    private static final String MOCKITO = "org.mockito.exceptions.";

    private Causes() {}

    /** Null if it is none of the known causes. */
    static Cause of(Throwable thrown, String message, Supplier<Integer> nullOrigin) {
        String name = thrown.getClass().getName();
        Matcher cast = CAST.matcher(message);
        Matcher overrun = OVERRUN.matcher(message);
        Matcher bean = MISSING_BEAN.matcher(message);
        Matcher path = JSON_PATH.matcher(message);
        if (name.startsWith(MOCKITO)) {
            return ofMockito(name, message);
        } else if (path.find()) {
            return new Cause.MissingKeys(
                    KEY.matcher(path.group(1)).results().map(MatchResult::group).collect(Collectors.toList()));
        } else if (name.endsWith(".NoSuchBeanDefinitionException") && bean.find()) {
            return new Cause.MissingBean(JavaType.parse(bean.group(1)));
        } else if (cast.find()) {
            return new Cause.Cast(JavaType.parse(typeNamed(cast.group(1))));
        } else if (overrun.find()) {
            return new Cause.IndexOutOfBounds(Integer.parseInt(overrun.group(1)), Integer.parseInt(overrun.group(2)));
        } else if (thrown instanceof NullPointerException
                || thrown instanceof IllegalArgumentException
                        && NULL_REFUSED.matcher(message).find()) {
            Integer origin = nullOrigin.get();
            Matcher field = NULL_FIELD.matcher(message);
            return origin == null && field.find() ? new Cause.UnsetField(field.group(1)) : new Cause.Null(origin);
        }
        boolean isJson = !(thrown instanceof AssertionError)
                && (JSON_PARSER.matcher(name).find() || message.contains("JSON"));
        return isJson ? new Cause.MalformedJson() : null;
    }

    private static Cause ofMockito(String name, String message) {
        Matcher count = CALL_COUNT.matcher(message);
        if (name.endsWith(".UnfinishedStubbingException")) {
            return new Cause.UnfinishedStubbing();
        } else if (message.contains("No argument value was captured")) {
            return new Cause.NothingCaptured();
        }
        return count.find()
                ? new Cause.CallCount(Integer.parseInt(count.group(1)), Integer.parseInt(count.group(2)))
                : unmockable(message);
    }

    static Cause unmockable(String message) {
        Matcher type = UNMOCKABLE.matcher(message);
        return type.find() ? new Cause.Unmockable(JavaType.parse(type.group(1))) : null;
    }

    /** A check of arguments names the one that it refuses, among other words that nothing here can tell from it. */
    static Cause refused(int variable, String message) {
        return new Cause.Refused(
                variable,
                NAME.matcher(message)
                        .results()
                        .map(MatchResult::group)
                        .limit(MAX_NAMES)
                        .collect(Collectors.toList()));
    }

    /** The JVM names an array's class by its descriptor. */
    private static String typeNamed(String name) {
        return name.startsWith("[") ? org.objectweb.asm.Type.getType(name).getClassName() : name;
    }
}
