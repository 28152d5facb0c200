package dev.stubcoder.harness.taint;

import dev.stubcoder.harness.trace.Step;

/** One execution of a {@link Step}: its operands with their taints, and for a call, what became known while it ran. */
final class Call {
    final Step step;
    /** Empty for a branch, whose code hands over no values. */
    final Object[] values;

    final int[] taints;
    /** A class is being initialised, so what is done outlasts the run. */
    final boolean isLasting;

    /** An instrumented method took the operands as its parameters. */
    boolean isTaken;

    boolean isMocked;
    /** Of what that method returned, or else of what the callbacks did. */
    int returned;

    Call(Step step, Object[] values, int[] taints, boolean isLasting) {
        this.step = step;
        this.values = values;
        this.taints = taints;
        this.isLasting = isLasting;
    }

    int allTaints() {
        int all = Taint.NONE;
        for (int taint : taints) {
            all |= taint;
        }
        return all;
    }
}
