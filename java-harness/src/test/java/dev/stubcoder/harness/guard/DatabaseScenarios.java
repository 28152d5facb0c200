package dev.stubcoder.harness.guard;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;

/** H2 is written in Java, and SQLite's native code passes no hook of the JDK. */
final class DatabaseScenarios extends Scenarios {
    DatabaseScenarios() throws IOException {}

    void aDatabaseInMemoryOrInTheTempFolderIsTheTestsOwn() throws Exception {
        // Its driver starts a process to learn the platform.
        Guard.unguarded(() -> DriverManager.getConnection("jdbc:sqlite:")).close();
        Guard.beginRun(true);
        for (String url : List.of("jdbc:h2:mem:own", "jdbc:sqlite::memory:", "jdbc:h2:" + temp + "/own")) {
            try (Connection connection = DriverManager.getConnection(url)) {
                fill(connection);
                assertEquals(3, connection.createStatement().executeUpdate("DELETE FROM plots"));
            }
        }
        assertNull(Guard.drainStore());
    }

    void aDatabaseInAFileGetsOnlyTheWritesOfTheFirstRun() throws Throwable {
        for (String url : List.of("jdbc:sqlite:" + project + "/garden.db", "jdbc:h2:" + project + "/garden")) {
            Guard.unguarded(() -> {
                try (Connection connection = DriverManager.getConnection(url)) {
                    return fill(connection);
                }
            });
            Guard.learn();
            try (Connection connection = DriverManager.getConnection(url)) {
                guards(connection, " on " + url);
                assertEquals(url.contains("h2"), Guard.holdsStore());
            }
        }
        assertFalse(Guard.holdsStore());
    }

    private static void guards(Connection connection, String where) throws Throwable {
        Statement statement = connection.createStatement();
        learn(() -> {
            run(connection, "DELETE FROM plots WHERE id = ?", 0);
            run(connection, "INSERT INTO plots VALUES (?)", 4);
        });
        run(connection, "INSERT INTO plots VALUES (?)", 5);
        assertStopped(
                "running `delete from plots where id = ?`" + where,
                () -> run(connection, "DELETE FROM plots WHERE id = ?", 1));
        assertStopped(
                "running `delete from plots`" + where,
                () -> statement.execute("DELETE FROM plots"),
                () -> statement.addBatch("/* select */ DELETE FROM plots"));

        connection.setAutoCommit(false);
        assertStopped("committing to" + where.substring(" on".length()), connection::commit);
        connection.rollback();
        try (ResultSet rows = statement.executeQuery("SELECT COUNT(*) FROM plots")) {
            assertTrue(rows.next());
            assertEquals(6, rows.getInt(1));
        }
    }

    private static void run(Connection connection, String sql, int id) throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            statement.setInt(1, id);
            statement.executeUpdate();
        }
    }

    private static int fill(Connection connection) throws SQLException {
        connection.createStatement().execute("CREATE TABLE plots (id INT)");
        return connection.createStatement().executeUpdate("INSERT INTO plots VALUES (1), (2), (3)");
    }
}
