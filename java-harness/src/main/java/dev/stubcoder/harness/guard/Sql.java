package dev.stubcoder.harness.guard;

import java.util.Locale;
import java.util.regex.Pattern;

/** Reads as much of JDBC's URLs and of SQL as tells what could be lost. In doubt, a statement changes rows. */
final class Sql {
    private static final Pattern IN_MEMORY = Pattern.compile(
            "jdbc:(\\w+:)*(\\.|mem:.*|memory:.*|:memory:.*|file::memory:.*|[^/]*[?&]mode=memory.*)|jdbc:(sqlite|duckdb):",
            Pattern.CASE_INSENSITIVE | Pattern.DOTALL);
    private static final Pattern COMMENT_OR_VALUE =
            Pattern.compile("'[^']*+'|--[^\\n]*+|/\\*(?!!).*?\\*/|\\b\\d[\\d.]*+", Pattern.DOTALL);
    private static final Pattern QUERY = Pattern.compile("[\\s(]*+(select|with|values|table|show|describe)\\b[^;]*+;?");
    private static final Pattern INSERT = Pattern.compile("insert into\\b[^;]*+;?");
    private static final Pattern CHANGE =
            Pattern.compile("(?<!for |for no key )\\bupdate\\b|\\b(delete|merge|replace(?! ?\\()|setval)\\b");
    private static final Pattern ADDITION = Pattern.compile("\\b(insert|into)\\b");

    private Sql() {}

    static boolean isInMemory(String url) {
        return IN_MEMORY.matcher(url).matches();
    }

    /** The statement in lower case, without its comments and values. */
    static String shape(String sql) {
        String bare = COMMENT_OR_VALUE.matcher(sql).replaceAll(" ");
        return bare.toLowerCase(Locale.ROOT).replaceAll("\\s+", " ").trim();
    }

    static boolean onlyReads(String shape) {
        return QUERY.matcher(shape).matches()
                && !CHANGE.matcher(shape).find()
                && !ADDITION.matcher(shape).find();
    }

    /** Whatever its values are, it leaves the rows that were there as they were. */
    static boolean onlyAdds(String shape) {
        return INSERT.matcher(shape).matches() && !CHANGE.matcher(shape).find();
    }
}
