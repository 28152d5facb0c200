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

    FaultSite(int id, FaultKind kind, Place place, Operator operator) {
        this.id = id;
        this.kind = kind;
        this.place = place;
        this.operator = operator;
    }

    public static FaultSite at(int index) {
        return table[index];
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
        ADD,
        SUBTRACT,
        MULTIPLY,
        DIVIDE,
        MIN,
        MAX,
        IS_AFTER,
        IS_BEFORE;

        private static final Operator[] ALL = values();

        /** The constants stand in pairs. */
        public Operator opposite() {
            return ALL[ordinal() ^ 1];
        }

        static Operator ofArithmetic(int index) {
            return ALL[index];
        }
    }
}
