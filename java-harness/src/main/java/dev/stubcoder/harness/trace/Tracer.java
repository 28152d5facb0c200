package dev.stubcoder.harness.trace;

import dev.stubcoder.harness.protocol.Operation;
import dev.stubcoder.harness.protocol.Place;
import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ObjIntConsumer;

/**
 * Follows the answers of mocks and the test's variables through one run. It is told of those inputs, and asked where a
 * value came from. An origin is null for a value in which no input had a part, and for all values of an untraced run.
 */
public final class Tracer {
    public final FormattedTimes formattedTimes = new FormattedTimes();
    public final Parses parses = new Parses();
    /** Null unless they are asked for. */
    public DirectCalls directCalls;

    /** Enough for any ordinary test. A loop that runs away is left to run at full speed after that. */
    private static final int MAX_STEPS = 200_000;

    private static final int ITEMS_PER_STEP = 256;

    private static final int MAX_DECISIONS = 32;

    private static volatile Tracer current;

    final Heap heap = new Heap();
    final CallResults results = new CallResults(heap, formattedTimes);
    volatile Origin suspectedNull;

    private final boolean isEnabled;
    private final ObjIntConsumer<Origin> tests;
    private final Inputs inputs = new Inputs(heap);
    private final ThreadLocal<ThreadState> threads = ThreadLocal.withInitial(ThreadState::new);
    private final Map<String, Object> variables = new HashMap<>();
    private final Map<Origin, Boolean> decisions = new LinkedHashMap<>();
    /** Unsynchronised, for speed: threads that race may take a few steps more. */
    private int stepsLeft;

    private volatile boolean hasAnsweredSinceSite;

    /**
     * {@code tests} hears each branch on whether an answer is null, false or zero, with the index of its probe site.
     */
    public Tracer(boolean isEnabled, ObjIntConsumer<Origin> tests) {
        this.isEnabled = isEnabled;
        this.tests = tests;
    }

    /** The frame for a method that begins now, or null if it is not to be traced. */
    public static Frame enter(TracedMethod method) {
        Tracer tracer = current;
        if (tracer == null || method.isInitialiser()) {
            return null;
        }
        // The test's own method begins before its first site.
        boolean isWanted = tracer.isLive() || method.steps[0].inTest;
        return isWanted && !Inspection.isActive() ? new Frame(tracer, tracer.threads.get(), method) : null;
    }

    public boolean isEnabled() {
        return isEnabled;
    }

    public void start() {
        current = isEnabled ? this : null;
    }

    public static void stop() {
        Tracer tracer = current;
        current = null;
        if (tracer != null) {
            tracer.pause();
        }
    }

    /** A test's body begins. No value has an origin before that, so set-up code is not followed. */
    public void resume() {
        stepsLeft = isEnabled ? MAX_STEPS : 0;
        hasAnsweredSinceSite = false;
        suspectedNull = null;
    }

    public void pause() {
        stepsLeft = 0;
    }

    /** The variables at a site. One that was set by a statement that called a mock holds a result, and is no input. */
    public synchronized void variables(Map<String, Object> visible) {
        if (!isLive()) {
            return;
        }
        visible.forEach((name, value) -> {
            boolean isNew = !Values.areSame(variables.put(name, value), value);
            if (isNew && !hasAnsweredSinceSite && value != null && !(value instanceof Boolean)) {
                Origin variable = heap.newInput(Origin.Kind.VARIABLE, name, value);
                heap.addVariable(variable);
                inputs.add(variable);
            }
        });
        hasAnsweredSinceSite = false;
    }

    /** Says what is in a container that cannot be looked into. */
    public void noteContents(Object container, List<Object> items) {
        if (isEnabled) {
            inputs.noteContents(container, items);
        }
    }

    /** A mock hands a value to the code by another way than returning it: as an exception, or to a callback. */
    public void handedOver(Object call, Object value) {
        if (isEnabled) {
            inputs.add(heap.newInput(Origin.Kind.ANSWER, call, value));
        }
    }

    /** A mock's method is about to return. {@code call} stands for this call in the origins. */
    public Origin answered(Object call, String method, Object[] arguments, Object value) {
        if (!isEnabled) {
            return null;
        }
        hasAnsweredSinceSite = true;
        Event event = threads.get().call;
        boolean isDirect = isCallOf(event, method, arguments);
        if (isDirect && event.hasReturned && event.returned != null && event.returned.hasAnswer) {
            // A spy ran its real code, which computed the value from other answers.
            return event.returned;
        }
        Origin answer = heap.newInput(Origin.Kind.ANSWER, call, value);
        if (!Values.isImmutable(value) && Arrays.stream(arguments).anyMatch(argument -> argument == value)) {
            heap.markEcho(answer);
        } else {
            inputs.add(answer);
        }
        if (event != null) {
            event.inner = answer;
            event.isMocked |= isDirect;
        }
        return answer;
    }

    /** The origin of an argument of the call on a mock that this thread is making. */
    public Origin ofArgument(String method, Object[] arguments, int index) {
        Event event = isLive() ? threads.get().call : null;
        return isCallOf(event, method, arguments)
                ? heap.confirm(arguments[index], event.origins[event.origins.length - arguments.length + index], false)
                : find(arguments[index]);
    }

    /** The line of production code whose call this thread is in, or null. */
    public Place place() {
        Event event = isLive() ? threads.get().call : null;
        return event == null ? null : event.step.place;
    }

    /** The origin of an operand of the comparison or call that is next. A negative index counts from the last. */
    public Origin ofOperand(Object value, int index) {
        if (!isLive()) {
            return Values.isImmutable(value) ? null : find(value);
        }
        Origin[] operands = threads.get().operands;
        int at = index < 0 ? operands.length + index : index;
        return heap.confirm(value, at >= 0 && at < operands.length ? operands[at] : null, false);
    }

    /** The origins of the operands of the branch that is next. Some may be null. */
    public Origin[] ofOperands() {
        return isLive() ? threads.get().operands : new Origin[0];
    }

    /** The origin of a value that a library holds or hands over. */
    public Origin find(Object value) {
        return isEnabled ? heap.find(value) : null;
    }

    /** As {@link #find}, but a text is also found by its content, since an exception's message holds only a copy. */
    public Origin findEqual(Object value) {
        Origin origin = find(value);
        return origin == null && isEnabled && value instanceof String ? heap.findText((String) value) : origin;
    }

    public Origin ofVariable(Object value) {
        return isEnabled ? heap.confirm(value, null, true) : null;
    }

    public Origin ofField(Object holder, Origin whole, String name, Object value) {
        return isEnabled ? heap.field(holder, whole, name, value) : null;
    }

    /** The key is an index, or the name of a map's key. */
    public Origin ofItem(Object container, Origin whole, Object key, Object value) {
        return isEnabled ? heap.item(container, whole, key, value) : null;
    }

    /** The null that was last dereferenced, or handed to a call that did not return. */
    public Origin suspectedNull() {
        return suspectedNull;
    }

    /** A branch or an oracle weighed this value against the clock, or else against something of this machine. */
    public synchronized void noteDecision(Origin origin, boolean isByClock) {
        if (origin != null && origin.hasAnswer && decisions.size() < MAX_DECISIONS) {
            decisions.merge(origin, isByClock, Boolean::logicalOr);
        }
    }

    /** Each with whether it was by the clock. */
    public synchronized Map<Origin, Boolean> decisions() {
        return new LinkedHashMap<>(decisions);
    }

    boolean isLive() {
        return stepsLeft > 0;
    }

    void spend(int steps) {
        stepsLeft -= steps;
    }

    /** The heap keeps what it is told of alive, so long texts and arrays count as many steps. */
    void retain(Object value) {
        if (value instanceof String) {
            spend(((String) value).length() / ITEMS_PER_STEP);
        } else if (value != null && value.getClass().isArray()) {
            spend(Array.getLength(value) / ITEMS_PER_STEP);
        }
    }

    /** What a library's predicate or a comparison made of an answer is left out: its operands say more. */
    void tested(Origin origin, int site) {
        if (origin != null && origin.hasAnswer && origin.operation != Operation.OTHER) {
            tests.accept(origin, site);
        }
    }

    private static boolean isCallOf(Event event, String method, Object[] arguments) {
        return event != null
                && event.step.name.equals(method)
                && event.values.length == arguments.length + (event.step.hasReceiver ? 1 : 0);
    }
}
