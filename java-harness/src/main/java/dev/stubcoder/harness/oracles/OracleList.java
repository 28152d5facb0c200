package dev.stubcoder.harness.oracles;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Says which calls are oracles, by the list in {@code oracles.txt}, which the server reads too. */
public final class OracleList {
    private static final List<Row> ROWS = read();

    private OracleList() {}

    /** The role of a method of the class with that binary name. */
    public static Role roleOf(String owner, String method) {
        for (Row row : ROWS) {
            if (fits(row.methods, method) && fits(row.owners, owner)) {
                return row.role;
            }
        }
        return Role.NONE;
    }

    private static boolean fits(String[] patterns, String name) {
        for (String pattern : patterns) {
            int stem = pattern.length() - 1;
            boolean starts = name.regionMatches(0, pattern, 0, stem);
            boolean wordFollows = name.length() > stem && Character.isUpperCase(name.charAt(stem));
            if (name.equals(pattern) || starts && (pattern.endsWith("*") || pattern.endsWith("+") && wordFollows)) {
                return true;
            }
        }
        return false;
    }

    private static List<Row> read() {
        try (InputStream in = OracleList.class.getResourceAsStream("oracles.txt")) {
            List<Row> rows = new ArrayList<>();
            for (String line : new String(in.readAllBytes(), StandardCharsets.UTF_8).split("\n")) {
                if (!line.isBlank() && !line.startsWith("#")) {
                    rows.add(new Row(line.split(" +")));
                }
            }
            return rows;
        } catch (IOException unreadable) {
            throw new UncheckedIOException(unreadable);
        }
    }

    private static final class Row {
        final Role role;
        final String[] methods;
        final String[] owners;

        Row(String[] columns) {
            role = Role.valueOf(columns[0].replace('-', '_').toUpperCase(Locale.ROOT));
            methods = columns[1].split(",");
            owners = columns[2].split(",");
        }
    }
}
