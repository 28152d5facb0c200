package dev.stubcoder.harness.taint;

import dev.stubcoder.harness.trace.Step;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;

/**
 * What a method that is not instrumented adds to the taints of its operands. A method of the JDK adds something unless
 * it is listed as a function of its operands. Of a library's nothing is known, so its results must be accounted for.
 */
final class Sources {
    /** No source, and no function of its operands either. */
    static final int LIBRARY = -1;

    /** By {@code owner.name(parameters)result}. The first that matches at the start counts. */
    private static final Map<Pattern, Integer> TABLE = new LinkedHashMap<>();

    private static final Map<Step, Integer> KNOWN = new ConcurrentHashMap<>();
    private static final Pattern LINE_END = Pattern.compile("%n");
    private static final Pattern LOCAL_FORMAT = Pattern.compile("%[-#+ 0(<\\d.$]*[,feEgGtT]");
    /** Outside quotes: the name of a month, a day or an era, or a week, which begins on another day elsewhere. */
    private static final Pattern LOCAL_DATE_FORMAT = Pattern.compile("^(?:[^']|'[^']*+')*?(?:MMM|LLL|[EaGzwWYec])");

    static {
        list(Taint.NONE, "java/time/\\w+\\.now\\(Ljava/time/Clock;");
        list(
                Taint.CLOCK,
                "[^.]+\\.(now|currentTime\\w*|nanoTime)\\(",
                "java/time/(Clock|InstantSource)\\.(system|tick[MS])",
                "java/util/Date\\.<init>\\(\\)");
        list(Taint.CLOCK | Taint.MACHINE, "java/util/\\w*Calendar\\.(getInstance|<init>\\((\\)|L))");
        list(Taint.LINE_END, "java/lang/System\\.lineSeparator");
        list(Taint.SETTING, "java/lang/(System\\.(getenv|getPropert)|(Integer|Long|Boolean)\\.get[ILB])");
        list(
                Taint.CONTENT,
                "java/io/(File(InputStream|Reader)|RandomAccessFile|Console)\\.",
                "java/nio/(file/Files\\.(read[AS]|lines|new)|channels/)",
                "java/lang/(Class|ClassLoader|Module)\\.get(System)?Resource",
                "java/lang/Process\\.",
                "java/net/(URL\\.open|\\w*(Connection|Socket)\\.getInputStream|http/HttpClient\\.send)",
                "java/util/(prefs/|ResourceBundle\\.|Scanner\\.<init>\\(Ljava/n?io/[Ff]ile)",
                "org/springframework/core/env/");
        list(
                Taint.MACHINE,
                "[^.]+\\.(availableProcessors|random\\w*|systemDefault)\\(",
                "[^.]*Random\\w*\\.",
                "java/lang/(System\\.(?!arraycopy)|Runtime|Thread\\.|Process|management/)",
                "java/(util/(Locale|TimeZone)\\.getDefault|nio/charset/Charset\\.default)",
                "java/util/(Date\\.(toString|get[^T])|GregorianCalendar\\.<init>)",
                "java/text/(?!Normalizer|MessageFormat)\\w+\\.(<init>|get\\w*Instance)\\((?![^)]*(Locale|Symbols);)",
                "java/time/format/DateTimeFormatter\\.ofLocalized");
        list(Taint.UNKNOWN, "[^.]+\\.(hashCode|hash|nameUUIDFromBytes)\\(", "java/util/zip/");
        list(LIBRARY, "java/(sql|beans|lang/reflect|lang/annotation)/");
        list(
                Taint.NONE,
                "\\[|java/(lang|math|time|text|util|nio/charset)/",
                "java/nio/\\w+Buffer\\.",
                "java/io/(?!File\\.)",
                "java/io/File\\.(<init>|get(Name|Path|Parent)|toPath|toString|equals)",
                "java/nio/file/Paths?\\.(?!to(Absolute|Real|Uri))",
                "java/net/(UR[IL]|Inet\\w*Address\\.(?!getLocalHost|get\\w*HostName)|http/HttpRe|HttpCookie|IDN)");
        list(Taint.MACHINE, "java/");
    }

    private Sources() {}

    private static void list(int taint, String... methods) {
        TABLE.put(Pattern.compile(String.join("|", methods)), taint);
    }

    /** A taint, or {@link #LIBRARY}. */
    static int of(Step call, Object[] operands) {
        int taint = KNOWN.computeIfAbsent(call, Sources::lookUp);
        if (taint == Taint.SETTING && operands.length == 1 && "line.separator".equals(operands[0])) {
            return Taint.LINE_END;
        } else if (taint != Taint.NONE) {
            return taint;
        }
        boolean isOfText = call.name.startsWith("format") || call.name.equals("printf");
        Pattern local = isOfText ? LOCAL_FORMAT : call.name.equals("ofPattern") ? LOCAL_DATE_FORMAT : null;
        boolean isLocal = local != null
                && Arrays.stream(operands).noneMatch(Locale.class::isInstance)
                && anyHolds(operands, local);
        return (isLocal ? Taint.MACHINE : 0) | (isOfText && anyHolds(operands, LINE_END) ? Taint.LINE_END : 0);
    }

    private static int lookUp(Step call) {
        String method = call.owner + "." + call.name + call.descriptor;
        for (Map.Entry<Pattern, Integer> entry : TABLE.entrySet()) {
            if (entry.getKey().matcher(method).lookingAt()) {
                return entry.getValue();
            }
        }
        return LIBRARY;
    }

    private static boolean anyHolds(Object[] operands, Pattern pattern) {
        return Arrays.stream(operands)
                .anyMatch(it ->
                        it instanceof String && pattern.matcher((String) it).find());
    }
}
