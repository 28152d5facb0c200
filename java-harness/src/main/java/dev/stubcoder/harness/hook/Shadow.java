package dev.stubcoder.harness.hook;

import dev.stubcoder.harness.trace.Frame;
import dev.stubcoder.harness.trace.Tracer;

/** What instrumented code calls to have its values traced. In a run that is not traced, every frame is null. */
public final class Shadow {
    private Shadow() {}

    public static Frame enter(int method) {
        return Tracer.enter(method);
    }

    public static void operand(Object value, Frame frame) {
        if (frame != null && frame.isLive()) {
            frame.operand(value);
        }
    }

    public static void before(Frame frame, int step) {
        if (frame != null && frame.isLive()) {
            frame.before(step);
        }
    }

    public static void after(Object result, Frame frame) {
        if (frame != null && frame.isLive()) {
            frame.after(result);
        }
    }

    public static void operand(int value, Frame frame) {
        if (frame != null) {
            operand((Object) value, frame);
        }
    }

    public static void after(int result, Frame frame) {
        if (frame != null) {
            after((Object) result, frame);
        }
    }

    public static void operand(long value, Frame frame) {
        if (frame != null) {
            operand((Object) value, frame);
        }
    }

    public static void after(long result, Frame frame) {
        if (frame != null) {
            after((Object) result, frame);
        }
    }

    public static void operand(float value, Frame frame) {
        if (frame != null) {
            operand((Object) value, frame);
        }
    }

    public static void after(float result, Frame frame) {
        if (frame != null) {
            after((Object) result, frame);
        }
    }

    public static void operand(double value, Frame frame) {
        if (frame != null) {
            operand((Object) value, frame);
        }
    }

    public static void after(double result, Frame frame) {
        if (frame != null) {
            after((Object) result, frame);
        }
    }
}
