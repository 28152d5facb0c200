package dev.stubcoder.harness.taint;

import dev.stubcoder.harness.protocol.Operation;
import dev.stubcoder.harness.trace.Step;
import dev.stubcoder.harness.trace.TracedMethod;
import dev.stubcoder.harness.trace.Values;
import java.util.List;

/** The taints of the locals and the operand stack of one running method. A constant leaves its slot without any. */
public final class TaintFrame {
    private final Taints taints;
    private final Taints.Calls thread;
    private final Step[] steps;
    private final int[] slots;
    /** The innermost call of instrumented code that was running when this method began. */
    private final Call outer;

    private final boolean isLasting;
    private boolean isCalledDirectly;
    private Call current;

    TaintFrame(Taints taints, TracedMethod method) {
        this.taints = taints;
        thread = taints.threads.get();
        steps = method.steps;
        slots = new int[method.slots];
        outer = thread.open;
        isLasting = method.isInitialiser() || outer != null && outer.isLasting;
    }

    public boolean isLive() {
        return taints.isLive();
    }

    /** The operands come last first. Returns the taint of what a branch or a predicate decides on, and none for other steps. */
    public int before(int index, List<Object> handed) {
        try {
            return prepare(steps[index], handed);
        } catch (RuntimeException unforeseen) {
            // The code must not meet an exception that it would not meet otherwise.
            taints.giveUp();
            return Taint.NONE;
        }
    }

    /** The result is null for an instruction that has none. */
    public void after(Object result) {
        Call call = current;
        current = null;
        try {
            int taint = call == null ? Taint.NONE : finish(call, Values.as(call.step.resultSort, result));
            if (call != null && call.step.result != Step.NO_SLOT) {
                slots[call.step.result] = taint;
            }
        } catch (RuntimeException unforeseen) {
            taints.giveUp();
        }
    }

    private int prepare(Step step, List<Object> handed) {
        taints.spend();
        for (int i = 0; i < step.moves.length; i += 2) {
            slots[step.moves[i]] = step.moves[i + 1] == Step.NO_SLOT ? Taint.NONE : slots[step.moves[i + 1]];
        }
        // An exception may have left a call of this method's unfinished.
        thread.open = outer;
        if (handed.size() < step.sorts.length() || step.kind == Step.Kind.MOVE || step.kind == Step.Kind.INCREMENT) {
            current = null;
            return Taint.NONE;
        }
        Object[] values = new Object[step.sorts.length()];
        int[] operands = new int[step.operands.length];
        for (int i = 0; i < operands.length; i++) {
            operands[i] = slots[step.operands[i]];
            if (i < values.length) {
                values[i] = Values.as(step.sorts.charAt(i), handed.get(handed.size() - 1 - i));
                operands[i] |= taints.markOf(values[i]);
            }
        }
        current = new Call(step, values, operands, isLasting);
        begin(current);
        boolean isPredicate = step.kind == Step.Kind.CALL && step.resultSort == 'Z' && !step.name.equals("add");
        boolean decides = isPredicate || step.kind == Step.Kind.COMPARE || step.kind == Step.Kind.TEST;
        return decides ? current.allTaints() : Taint.NONE;
    }

    private void begin(Call call) {
        int last = call.values.length - 1;
        switch (call.step.kind) {
            case ENTER:
                enter(call);
                break;
            case COMPARE:
                thread.latest = call;
                break;
            case CALL:
                thread.open = call;
                thread.latest = call;
                for (int i = 0; i <= last; i++) {
                    hand(call, i);
                }
                break;
            case WRITE_FIELD:
                hand(call, last);
                taints.write(call, holder(call), call.values[last], call.taints[last]);
                break;
            case WRITE_ITEM:
                hand(call, last);
                if (call.taints[last] != Taint.NONE) {
                    boolean isPart = Scalars.isBuffer(call.values[0]);
                    taints.remember(call.values[0], isPart ? call.taints[last] : Taint.HOLDS, call);
                }
                break;
            case RETURN:
                leave(call);
                break;
            default:
                // The other kinds have their effect with their result.
        }
    }

    /** A scalar that leaves the frame may come back without a trail. */
    private void hand(Call call, int operand) {
        Object value = call.values[operand];
        if (value instanceof String || value instanceof Number) {
            taints.remember(value, call.taints[operand], call);
        }
        if (call.step.inTest && value instanceof String && call.taints[operand] == Taint.NONE) {
            taints.vocabulary.noteName((String) value);
        }
    }

    private int finish(Call call, Object value) {
        Step step = call.step;
        switch (step.kind) {
            case OPERATE:
                return call.allTaints() & Taint.ANY | (overflows(call) ? Taint.UNKNOWN : Taint.NONE);
            case READ_FIELD:
                return taints.ofField(holder(call), call.allTaints(), step.name, value);
            case READ_ITEM:
                // An index that comes from outside chooses the item.
                return Scalars.isBuffer(call.values[0]) ? call.allTaints() : taints.of(value, call.allTaints());
            default:
                thread.open = outer;
                if (call.isTaken && !call.isMocked) {
                    boolean isHash = step.name.equals("hashCode");
                    return call.returned | (isHash ? Taint.UNKNOWN : Taint.NONE);
                }
                return new LibraryCalls(taints).result(call, value);
        }
    }

    /** Only a hash or a generator of random numbers lets a product wrap around. */
    private static boolean overflows(Call call) {
        if (call.step.operation != Operation.MULTIPLY || call.step.resultSort != 'I' && call.step.resultSort != 'J') {
            return false;
        }
        double product = ((Number) call.values[0]).doubleValue() * ((Number) call.values[1]).doubleValue();
        return Math.abs(product) > (call.step.resultSort == 'I' ? Integer.MAX_VALUE : Long.MAX_VALUE);
    }

    /** Static fields are kept under the name of their class, which is interned. */
    private static Object holder(Call call) {
        return call.step.hasReceiver ? call.values[0] : call.step.owner;
    }

    private void enter(Call call) {
        Step step = call.step;
        isCalledDirectly = outer != null
                && !outer.isTaken
                && outer.step.name.equals(step.name)
                && outer.step.descriptor.equals(step.descriptor);
        int first = isCalledDirectly ? outer.taints.length - step.operands.length : 0;
        int around = outer == null || outer.isTaken || outer.isMocked ? Taint.NONE : outer.allTaints();
        for (int i = 0; i < step.operands.length; i++) {
            slots[step.operands[i]] = isCalledDirectly ? outer.taints[first + i] : taints.of(call.values[i], around);
        }
        if (isCalledDirectly) {
            outer.isTaken = true;
        }
    }

    private void leave(Call call) {
        if (outer == null || call.values.length == 0) {
            return;
        } else if (isCalledDirectly) {
            outer.returned = call.taints[0];
        } else if (!outer.isTaken && call.step.sorts.charAt(0) != 'Z' && !(call.values[0] instanceof Boolean)) {
            // A library may compute with what a callback gives. An object of the project's keeps its own taints.
            int taint = taints.remember(call.values[0], call.taints[0], call);
            outer.returned |= Scalars.isScalar(call.values[0]) || taint == Taint.NONE ? taint : Taint.HOLDS;
        }
    }
}
