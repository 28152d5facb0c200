package dev.stubcoder.harness.hook;

import dev.stubcoder.harness.taint.Taint;
import dev.stubcoder.harness.taint.TaintFrame;
import dev.stubcoder.harness.trace.Frame;
import java.util.ArrayList;
import java.util.List;

/**
 * Hands the steps of one running method to the frames of its origins and its taints, either of which may be null. The
 * method hands over an instruction's operands, last first, then names its step, and afterwards hands over the result.
 */
public final class ShadowFrame {
    private final Frame origins;
    private final TaintFrame taints;
    private final List<Object> handed = new ArrayList<>();

    ShadowFrame(Frame origins, TaintFrame taints) {
        this.origins = origins;
        this.taints = taints;
    }

    boolean isLive() {
        return taints != null && taints.isLive() || tracesOrigins();
    }

    void operand(Object value) {
        handed.add(value);
    }

    void before(int step) {
        int decisive = taints != null && taints.isLive() ? taints.before(step, handed) : Taint.NONE;
        if (tracesOrigins()) {
            origins.before(step, handed);
            if ((decisive & (Taint.CLOCK | Taint.MACHINE)) != 0) {
                origins.noteDecision((decisive & Taint.CLOCK) != 0);
            }
        }
        handed.clear();
    }

    void after(Object result) {
        if (taints != null && taints.isLive()) {
            taints.after(result);
        }
        if (tracesOrigins()) {
            origins.after(result);
        }
    }

    private boolean tracesOrigins() {
        return origins != null && origins.isLive();
    }
}
