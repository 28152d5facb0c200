package dev.stubcoder.harness.trace;

import dev.stubcoder.harness.protocol.Operation;
import java.lang.reflect.Array;
import java.util.List;

/** The origins of the locals and the operand stack of one running method. */
public final class Frame {
    private final Tracer tracer;
    private final Heap heap;
    private final ThreadState thread;
    private final Step[] steps;
    private final Origin[] slots;
    /** The innermost call of instrumented code that was running when this method began. */
    private final Event outer;

    private boolean isCalledDirectly;
    private Event current;

    Frame(Tracer tracer, ThreadState thread, TracedMethod method) {
        this.tracer = tracer;
        this.thread = thread;
        heap = tracer.heap;
        steps = method.steps;
        slots = new Origin[method.slots];
        outer = thread.call;
    }

    public boolean isLive() {
        return tracer.isLive();
    }

    /** The operands come last first. */
    public void before(int index, List<Object> handed) {
        try {
            prepare(steps[index], handed);
        } catch (RuntimeException unforeseen) {
            // The traced code must not meet an exception that it would not meet untraced.
            tracer.pause();
        }
    }

    /** The result is null for an instruction that has none. */
    public void after(Object result) {
        try {
            complete(result);
        } catch (RuntimeException unforeseen) {
            tracer.pause();
        }
    }

    /** The branch or predicate that is next goes by the clock, or else by something of this machine. */
    public void noteDecision(boolean isByClock) {
        for (Origin origin : current == null ? new Origin[0] : current.origins) {
            tracer.noteDecision(origin, isByClock);
        }
    }

    private void prepare(Step step, List<Object> handed) {
        tracer.spend(1);
        for (int i = 0; i < step.moves.length; i += 2) {
            slots[step.moves[i]] = step.moves[i + 1] == Step.NO_SLOT ? null : slots[step.moves[i + 1]];
        }
        // An exception may have left a call of this method's unfinished.
        thread.call = outer;
        current = handed.size() < step.sorts.length() ? null : event(step, handed);
        if (current != null) {
            begin(step, current);
        }
    }

    private void complete(Object raw) {
        Event event = current;
        current = null;
        if (event == null) {
            return;
        }
        Step step = event.step;
        Object value = Values.as(step.resultSort, raw);
        Origin origin = Origin.traced(finish(step, event, value));
        if (step.result != Step.NO_SLOT) {
            slots[step.result] = origin;
        }
        if (origin != null && step.kind == Step.Kind.CALL && !event.isTaken) {
            tracer.retain(value);
        }
    }

    private Event event(Step step, List<Object> handed) {
        int count = step.operands.length;
        Object[] values = new Object[step.sorts.length()];
        Origin[] origins = new Origin[count];
        for (int i = 0; i < count; i++) {
            origins[i] = slots[step.operands[i]];
            if (i < values.length) {
                values[i] = Values.as(step.sorts.charAt(i), handed.get(handed.size() - 1 - i));
                origins[i] = heap.confirm(values[i], origins[i], step.inTest);
            }
        }
        return new Event(step, values, origins);
    }

    private void begin(Step step, Event event) {
        if (step.hasReceiver && step.kind != Step.Kind.ENTER && event.values[0] == null) {
            tracer.suspectedNull = event.origins[0];
            return;
        }
        switch (step.kind) {
            case ENTER:
                enter(step, event);
                break;
            case INCREMENT:
                increment(step, event.origins[0]);
                break;
            case COMPARE:
                thread.operands = event.origins;
                break;
            case TEST:
                thread.operands = event.origins;
                tracer.tested(event.origins[0], step.argument);
                break;
            case CALL:
                call(event);
                break;
            case WRITE_FIELD:
                int last = event.values.length - 1;
                heap.write(holder(event), step.name, event.values[last], event.origins[last]);
                tracer.retain(event.values[last]);
                break;
            case WRITE_ITEM:
                heap.writeItem(event.values[0], (Integer) event.values[1], event.values[2], event.origins[2]);
                break;
            case RETURN:
                leave(event);
                break;
            default:
                // The other kinds have their effect with their result.
        }
    }

    private Origin finish(Step step, Event event, Object value) {
        switch (step.kind) {
            case OPERATE:
                return event.isTraced() ? event.applied(step.operation, value) : null;
            case READ_FIELD:
                return heap.field(holder(event), step.hasReceiver ? event.origins[0] : null, step.name, value);
            case READ_ITEM:
                int index = (Integer) event.values[1];
                // The stack has an int for a boolean, a byte and a character alike.
                Object item = value instanceof Integer ? Array.get(event.values[0], index) : value;
                Origin origin = heap.item(event.values[0], event.origins[0], index, item);
                return origin == null && event.isTraced() ? event.applied(Operation.OTHER, item) : origin;
            case CALL:
                thread.call = outer;
                event.isFinished = true;
                event.result = value;
                if (tracer.directCalls != null) {
                    tracer.directCalls.finish(event);
                }
                if (event.passesNull) {
                    tracer.suspectedNull = event.earlierNull;
                }
                return tracer.results.of(event, value);
            default:
                throw new IllegalStateException("a step of the kind " + step.kind + " has no result");
        }
    }

    /** Static fields are kept under the name of their class, which is interned. */
    private static Object holder(Event event) {
        return event.step.hasReceiver ? event.values[0] : event.step.owner;
    }

    private void enter(Step step, Event event) {
        isCalledDirectly = outer != null
                && !outer.isTaken
                && outer.step.name.equals(step.name)
                && outer.step.descriptor.equals(step.descriptor);
        int first = isCalledDirectly ? outer.origins.length - step.operands.length : 0;
        for (int i = 0; i < step.operands.length; i++) {
            slots[step.operands[i]] = isCalledDirectly ? outer.origins[first + i] : heap.find(event.values[i]);
        }
        if (isCalledDirectly) {
            outer.isTaken = true;
            if (first > 0 && step.hasReceiver) {
                slots[0] = outer.origins[0];
            }
        }
    }

    private void leave(Event event) {
        if (outer == null || event.values.length == 0) {
            return;
        }
        Origin origin = event.origins[0];
        if (isCalledDirectly) {
            outer.hasReturned = true;
            outer.returnedValue = event.values[0];
            outer.returned = origin;
        } else if (origin != null) {
            outer.inner = origin;
            heap.remember(origin);
        } else if (!outer.isTraced() && Values.isImmutable(event.values[0])) {
            // The library only passes this on, so it must not be taken for an equal answer.
            outer.inner = Origin.constant(event.values[0]);
        }
    }

    private void call(Event event) {
        thread.call = event;
        thread.operands = event.origins;
        tracer.parses.begin(event);
        if (tracer.directCalls != null) {
            tracer.directCalls.begin(event);
        }
        for (Origin origin : event.origins) {
            if (origin != null && origin.value != null) {
                // The callee may be a library's, and give it back or hand it to a callback.
                heap.remember(origin);
            } else if (origin != null && !event.passesNull) {
                event.passesNull = true;
                event.earlierNull = tracer.suspectedNull;
                tracer.suspectedNull = origin;
            }
        }
    }

    private void increment(Step step, Origin before) {
        boolean isNumber = before != null && Values.isBox(before.value);
        slots[step.operands[0]] = isNumber
                ? Origin.computed(
                        Operation.ADD,
                        List.of(before, Origin.constant(step.argument)),
                        Values.intOf(before.value) + step.argument,
                        step.place)
                : null;
    }
}
