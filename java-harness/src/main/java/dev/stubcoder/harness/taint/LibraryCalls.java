package dev.stubcoder.harness.taint;

import dev.stubcoder.harness.mockito.Mocks;
import dev.stubcoder.harness.trace.Step;
import java.io.File;
import java.io.OutputStream;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;

/** The taints that a call of code which is not instrumented leaves on its result and its operands. */
final class LibraryCalls {
    private static final int MAX_BYTES = 10_000;
    private static final String WORKER_FOLDER = System.getProperty("stubcoder.scratch");

    private final Taints taints;

    LibraryCalls(Taints taints) {
        this.taints = taints;
    }

    int result(Call call, Object result) {
        Step step = call.step;
        int source = Sources.of(step, call.values);
        boolean isLibrary = source == Sources.LIBRARY;
        int given = call.allTaints() | call.returned;
        if (call.isMocked || (given != Taint.NONE || source > 0) && step.hasReceiver && Mocks.isMock(call.values[0])) {
            return taints.of(result, Taint.NONE);
        }
        boolean isAtomic = true;
        for (Object operand : call.values) {
            isAtomic &= Scalars.isAtomic(operand);
            if (isLibrary && (operand instanceof File || operand instanceof Path || operand instanceof URL)) {
                source = Taint.CONTENT;
            }
        }
        if (source == Taint.CONTENT) {
            // Where a file lies says nothing of what it holds.
            given = call.returned;
            if (Arrays.stream(call.values).anyMatch(LibraryCalls::isTemporary)) {
                source = Sources.LIBRARY;
                isLibrary = true;
            }
        } else if (source == Taint.SETTING && isSetByTheTest(call, result)) {
            return Taint.NONE;
        }
        int all = given | Math.max(source, Taint.NONE);
        fill(call, result, all, isAtomic && !isLibrary);
        for (int i = 0; i < call.values.length; i++) {
            if (call.values[i] == result && source <= 0 && !(result instanceof Number) && !Scalars.isChoice(result)) {
                return call.taints[i] | taints.markOf(result);
            }
        }
        if (!Scalars.isScalar(result)) {
            return taints.remember(result, ofObject(call, result, all, source), call);
        }
        boolean isComputed = isAtomic && (all & Taint.UNCHECKED) == 0 && !step.descriptor.endsWith("Object;");
        // The JDK's containers and streams count and sum what the project's code gave them.
        boolean isTrusted = !isLibrary && (isComputed || result instanceof Number);
        return taints.remember(result, isTrusted ? trusted(result, all, step) : taints.of(result, all), call);
    }

    private int trusted(Object result, int all, Step step) {
        boolean mayBeInside = (all & Taint.HOLDS) != 0 && (step.resultSort == 'L' || !step.name.equals("size"));
        String text = mayBeInside ? Scalars.textOf(result) : null;
        return all | (text == null ? Taint.NONE : taints.within(text, true));
    }

    /** What is made from a tainted object is tainted as a whole. What is given a tainted scalar only holds it. */
    private int ofObject(Call call, Object result, int all, int source) {
        if (result instanceof byte[] && all == Taint.NONE && source == Sources.LIBRARY) {
            byte[] bytes = (byte[]) result;
            return taints.of(new String(bytes, 0, Math.min(bytes.length, MAX_BYTES), StandardCharsets.UTF_8), all);
        } else if (all == Taint.NONE) {
            return Taint.NONE;
        }
        int whole = Math.max(source, Taint.NONE);
        boolean isOfPieces = Scalars.isAtomic(result) || result instanceof String[];
        for (int i = 0; i < call.values.length && source != Taint.CONTENT; i++) {
            whole |= isOfPieces || !Scalars.isScalar(call.values[i]) ? call.taints[i] & Taint.ANY : Taint.NONE;
        }
        return whole | Taint.HOLDS;
    }

    /** The receiver may keep what it is given, and a buffer that is handed over may be filled. */
    private void fill(Call call, Object result, int all, boolean isAtomic) {
        for (int i = 0; i < call.values.length && call.values.length > 1; i++) {
            Object operand = call.values[i];
            boolean isReceiver = i == 0 && call.step.hasReceiver;
            boolean isWritten = !isReceiver || result == operand || call.step.result == Step.NO_SLOT;
            if (Scalars.isBuffer(operand) && isWritten && (all != Taint.NONE || !isAtomic)) {
                taints.remember(operand, all | (isAtomic ? Taint.NONE : Taint.UNCHECKED), call);
            } else if (all != Taint.NONE
                    && !Scalars.isAtomic(operand)
                    && (isReceiver || operand instanceof Appendable || operand instanceof OutputStream)) {
                // A stream that it is loaded from taints all of it.
                taints.remember(operand, Taint.HOLDS | (call.step.name.startsWith("load") ? all : 0), call);
            }
        }
    }

    /** The worker's temp folder holds only what its runs wrote. */
    private static boolean isTemporary(Object file) {
        String name = WORKER_FOLDER == null ? null : Scalars.textOf(file);
        return name != null && name.contains(WORKER_FOLDER);
    }

    /** A property that is a constant was set by the project's code. A default holds only where nothing is set. */
    private static boolean isSetByTheTest(Call call, Object result) {
        return call.step.name.equals("getProperty")
                && Taints.isConstant(result)
                && call.values[call.values.length - 1] != result;
    }
}
