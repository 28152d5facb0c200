package dev.stubcoder.harness.instrument;

import dev.stubcoder.harness.oracles.Role;
import java.util.Arrays;
import java.util.List;

/** One place at which instrumented code reports. The code passes its index; its id is the same in every JVM. */
public final class ProbeSite {
    private static volatile ProbeSite[] table = new ProbeSite[4096];
    private static int count;

    public final int id;
    public final String owner;
    public final int line;
    public final String name;
    public final Role role;

    /** The cases of a switch; the static fields that a block reads, and in a method's first, its literals. */
    public final List<Object> values;

    ProbeSite(int id, String owner, int line, String name, Role role, List<Object> values) {
        this.id = id;
        this.owner = owner;
        this.line = line;
        this.name = name;
        this.role = role;
        this.values = values;
    }

    public static ProbeSite at(int index) {
        return table[index];
    }

    /** Whether it is a block of test code. */
    public boolean isInTest() {
        return name.equals(Instrumenter.TEST);
    }

    /** Whether it is a block of production code that starts a catch clause. */
    public boolean startsCatchClause() {
        return name.equals(Instrumenter.HANDLER);
    }

    static synchronized int register(ProbeSite site) {
        ProbeSite[] grown = count < table.length ? table : Arrays.copyOf(table, 2 * count);
        grown[count] = site;
        table = grown;
        return count++;
    }
}
