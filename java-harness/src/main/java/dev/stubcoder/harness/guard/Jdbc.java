package dev.stubcoder.harness.guard;

import dev.stubcoder.harness.guard.Effect.Kind;
import dev.stubcoder.harness.mockito.Mocks;
import java.net.InetAddress;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.Collections;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.WeakHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What the classes of a JDBC driver call, once {@link DriverWeaver} has hooked them. A database in memory or in the
 * worker's temp folder is the test's own. Any other is the user's, and its statements are effects.
 */
public final class Jdbc {
    private static final Pattern LOCAL_SERVER = Pattern.compile("//(?:localhost|127\\.0\\.0\\.1):(\\d{1,5})/mem:");
    private static final int SHOWN = 60;
    /** One that was made by a method of the driver's own counts as a write. */
    private static final Prepared UNREAD = new Prepared("a statement");

    private static final Map<Object, Prepared> STATEMENTS = Collections.synchronizedMap(new WeakHashMap<>());
    private static final Map<Object, Session> CONNECTIONS = Collections.synchronizedMap(new WeakHashMap<>());

    private Jdbc() {}

    public static void prepared(Object statement, String sql) {
        if (statement instanceof Statement && sql != null) {
            STATEMENTS.putIfAbsent(statement, new Prepared(sql));
        }
    }

    /** The parameter is an index or a name. */
    public static void bound(Object statement, Object parameter, Object value) {
        Prepared prepared = statement instanceof Statement ? STATEMENTS.get(statement) : null;
        if (prepared != null) {
            prepared.values.put(String.valueOf(parameter), textOf(value));
        }
    }

    /** Of a statement, which has no text here if it was prepared, or of a change through a result set. */
    public static void executing(Object receiver, String sql) {
        Guard.judge(own -> {
            Object statement = receiver instanceof ResultSet && isReal(receiver)
                    ? ((ResultSet) receiver).getStatement()
                    : receiver;
            Prepared prepared = sql == null ? STATEMENTS.getOrDefault(statement, UNREAD) : new Prepared(sql);
            Session session = statement instanceof Statement && isReal(statement)
                    ? sessionOf(((Statement) statement).getConnection(), own)
                    : Session.OWN;
            return session == Session.OWN ? List.of() : List.of(session.run(prepared));
        });
    }

    /** A first run that rolled its changes back is no licence to keep them. */
    public static void committing(Object connection) {
        Guard.judge(own -> {
            Session session = connection instanceof Connection && isReal(connection)
                    ? sessionOf((Connection) connection, own)
                    : Session.OWN;
            return session.hasWritten && !((Connection) connection).getAutoCommit()
                    ? List.of(Effect.onOther(Kind.SEND, "committing to " + session.shown, session.url))
                    : List.of();
        });
    }

    private static boolean isReal(Object object) {
        return !Mocks.isMock(object);
    }

    private static Session sessionOf(Connection connection, OwnFiles own) throws SQLException {
        Session session = CONNECTIONS.get(connection);
        if (session == null) {
            // A driver that is still connecting may not know it yet.
            String url = connection.getMetaData().getURL();
            if (url == null) {
                return Session.OWN;
            }
            Matcher server = LOCAL_SERVER.matcher(url);
            boolean isOwn = Sql.isInMemory(url)
                    || own.areNamedIn(url)
                    || server.find()
                            && OwnPorts.listenOn(
                                    InetAddress.getLoopbackAddress(), Integer.parseInt(server.group(1)), false);
            session = isOwn ? Session.OWN : new Session(url);
            CONNECTIONS.put(connection, session);
        }
        return session;
    }

    /** A stream or another object is never the same as in the first run. */
    private static String textOf(Object value) {
        if (value instanceof byte[]) {
            return Arrays.toString((byte[]) value);
        } else if (value instanceof Date) {
            return Long.toString(((Date) value).getTime());
        }
        boolean isPlain =
                value == null || value instanceof Enum || value.getClass().getClassLoader() == null;
        return isPlain ? String.valueOf(value) : "@" + System.identityHashCode(value);
    }

    private static final class Prepared {
        final String sql;
        final Map<String, String> values = Collections.synchronizedMap(new TreeMap<>());

        Prepared(String sql) {
            this.sql = sql;
        }
    }

    private static final class Session {
        static final Session OWN = new Session("");

        final String url;
        /** Without the user and the properties, which may hold a password. */
        final String shown;

        volatile boolean hasWritten;

        Session(String url) {
            this.url = url;
            shown = url.replaceFirst("[;?].*", "").replaceFirst("(//|:)[^:/]*[:/][^:/]*@", "$1");
        }

        /** Other values let an insert add other rows, and any other write hit other rows. */
        Effect run(Prepared statement) {
            String shape = Sql.shape(statement.sql);
            String start = shape.length() > SHOWN ? shape.substring(0, SHOWN) + "..." : shape;
            String phrase = "running `" + start + "` on " + shown;
            if (Sql.onlyReads(shape)) {
                return Effect.onOther(Kind.QUERY, phrase);
            }
            hasWritten = true;
            String identity = Sql.onlyAdds(shape) ? shape : statement.sql + statement.values;
            return Effect.onOther(Kind.SEND, phrase, url + " " + identity);
        }
    }
}
