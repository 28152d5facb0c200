package dev.stubcoder.harness.hook;

import dev.stubcoder.harness.taint.TaintFrame;
import dev.stubcoder.harness.taint.Taints;
import dev.stubcoder.harness.trace.Frame;
import dev.stubcoder.harness.trace.TracedMethod;
import dev.stubcoder.harness.trace.Tracer;

/** What instrumented code calls to have its values followed. Where they are not, the frame is null. */
public final class Shadow {
    private Shadow() {}

    public static ShadowFrame enter(int index) {
        TracedMethod method = TracedMethod.at(index);
        Frame origins = Tracer.enter(method);
        TaintFrame taints = Taints.enter(method);
        return origins == null && taints == null ? null : new ShadowFrame(origins, taints);
    }

    public static void operand(Object value, ShadowFrame frame) {
        if (frame != null && frame.isLive()) {
            frame.operand(value);
        }
    }

    public static void before(ShadowFrame frame, int step) {
        if (frame != null && frame.isLive()) {
            frame.before(step);
        }
    }

    public static void after(Object result, ShadowFrame frame) {
        if (frame != null && frame.isLive()) {
            frame.after(result);
        }
    }

    public static void operand(int value, ShadowFrame frame) {
        if (frame != null) {
            operand((Object) value, frame);
        }
    }

    public static void after(int result, ShadowFrame frame) {
        if (frame != null) {
            after((Object) result, frame);
        }
    }

    public static void operand(long value, ShadowFrame frame) {
        if (frame != null) {
            operand((Object) value, frame);
        }
    }

    public static void after(long result, ShadowFrame frame) {
        if (frame != null) {
            after((Object) result, frame);
        }
    }

    public static void operand(float value, ShadowFrame frame) {
        if (frame != null) {
            operand((Object) value, frame);
        }
    }

    public static void after(float result, ShadowFrame frame) {
        if (frame != null) {
            after((Object) result, frame);
        }
    }

    public static void operand(double value, ShadowFrame frame) {
        if (frame != null) {
            operand((Object) value, frame);
        }
    }

    public static void after(double result, ShadowFrame frame) {
        if (frame != null) {
            after((Object) result, frame);
        }
    }
}
