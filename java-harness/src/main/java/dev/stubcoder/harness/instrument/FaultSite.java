package dev.stubcoder.harness.instrument;

import dev.stubcoder.harness.protocol.FaultKind;
import dev.stubcoder.harness.protocol.Place;
import java.util.Arrays;

/** One fault that instrumented code can have. The code passes its index; its id is the same in every JVM. */
public final class FaultSite {
    private static volatile FaultSite[] table = new FaultSite[4096];
    private static int count;

    public final int id;
    public final FaultKind kind;
    public final Place place;

    /** What the code does here, if it is an operator; else null. */
    public final Operator operator;

    /** What tells it in the source, and what it becomes. The server's {@code FaultSite} explains both. */
    final String token;

    final String becomes;

    FaultSite(int id, FaultKind kind, Place place, Operator operator, String token, String becomes) {
        this.token = token;
        this.becomes = becomes;
        this.id = id;
        this.kind = kind;
        this.place = place;
        this.operator = operator;
    }

    public static FaultSite at(int index) {
        return table[index];
    }

    /** A search for stubs leaves these kinds out: the oracles that would catch them are not its to write. */
    public static boolean isForAuditsOnly(FaultKind kind) {
        return kind == FaultKind.BOUNDARY || kind == FaultKind.RESULT;
    }

    /** Returns the index of the first. The others follow it. */
    static synchronized int register(FaultSite... sites) {
        FaultSite[] grown = count + sites.length <= table.length ? table : Arrays.copyOf(table, 2 * table.length);
        System.arraycopy(sites, 0, grown, count, sites.length);
        table = grown;
        count += sites.length;
        return count - sites.length;
    }

    /** The first four are in the order in which the JVM numbers its instructions. */
    public enum Operator {
        ADD("+"),
        SUBTRACT("-"),
        MULTIPLY("*"),
        DIVIDE("/"),
        MIN("min"),
        MAX("max"),
        IS_AFTER("isAfter"),
        IS_BEFORE("isBefore");

        private static final Operator[] ALL = values();

        final String token;

        Operator(String token) {
            this.token = token;
        }

        /** The constants stand in pairs. */
        public Operator opposite() {
            return ALL[ordinal() ^ 1];
        }

        static Operator ofArithmetic(int index) {
            return ALL[index];
        }
    }
}
