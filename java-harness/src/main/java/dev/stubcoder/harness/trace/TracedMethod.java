package dev.stubcoder.harness.trace;

import java.util.Arrays;
import java.util.List;

/** The steps of one instrumented method, the first being its entry. The code names it by its index. */
public final class TracedMethod {
    private static volatile TracedMethod[] table = new TracedMethod[1024];
    private static int count;

    public final Step[] steps;
    public final int slots;

    private TracedMethod(Step[] steps, int slots) {
        this.steps = steps;
        this.slots = slots;
    }

    public static synchronized int register(List<Step> steps, int slots) {
        TracedMethod[] grown = count < table.length ? table : Arrays.copyOf(table, 2 * count);
        grown[count] = new TracedMethod(steps.toArray(new Step[0]), slots);
        table = grown;
        return count++;
    }

    public boolean isInitialiser() {
        return steps[0].name.equals("<clinit>");
    }

    public static TracedMethod at(int index) {
        return table[index];
    }
}
