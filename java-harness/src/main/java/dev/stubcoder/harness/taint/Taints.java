package dev.stubcoder.harness.taint;

import dev.stubcoder.harness.protocol.Provenance;
import dev.stubcoder.harness.trace.Inspection;
import dev.stubcoder.harness.trace.TracedMethod;
import dev.stubcoder.harness.trace.Values;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Tells of each value of one run whether the project's text alone decides it. Values are followed through the project's
 * code, its set-up and its initialisers. One that comes from anywhere else must be accounted for by the {@link Vocabulary}.
 */
public final class Taints {
    /** For the set-up, and again for the test's body. After that, values are judged by their texts alone. */
    private static final int MAX_STEPS = 100_000;

    private static final int TELLING_LENGTH = 5;
    private static final int MAX_PIECES = 16;

    private static volatile Taints current;

    final Vocabulary vocabulary;
    final ThreadLocal<Calls> threads = ThreadLocal.withInitial(Calls::new);

    private final TaintHeap heap = new TaintHeap();
    private final TaintHeap lasting;
    private final Set<String> stated = ConcurrentHashMap.newKeySet();
    private final Set<String> withheld = new LinkedHashSet<>();
    /** Unsynchronised, for speed: threads that race may take a few steps more. */
    private int stepsLeft = MAX_STEPS;

    /** What is made now outlasts the run. */
    private volatile boolean isLasting;

    /**
     * The vocabulary and the heap are those of all runs on the same classes. The set-up lasts if it may start a Spring
     * context.
     */
    public Taints(Vocabulary vocabulary, TaintHeap lasting, boolean setUpLasts) {
        isLasting = setUpLasts;
        this.vocabulary = vocabulary;
        this.lasting = lasting;
    }

    /** The frame for a method that begins now, or null if it is not followed. */
    public static TaintFrame enter(TracedMethod method) {
        Taints taints = current;
        boolean isWanted = taints != null && (taints.isLive() || method.steps[0].inTest) && !Inspection.isActive();
        return isWanted ? new TaintFrame(taints, method) : null;
    }

    public void start() {
        current = this;
    }

    public static void stop() {
        Taints taints = current;
        current = null;
        if (taints != null) {
            taints.stepsLeft = 0;
        }
    }

    /** A test's body begins. */
    public void resume() {
        isLasting = false;
        stepsLeft = current == this ? MAX_STEPS : 0;
    }

    /** A literal of the candidate's. */
    public void state(Object value) {
        String text = Scalars.textOf(value);
        if (text != null) {
            stated.add(text);
            vocabulary.learn(text);
        }
    }

    /** A mock takes the call that this thread is making, so its answer owes nothing to its arguments. */
    public void noteMockCall(String method) {
        Call call = threads.get().open;
        if (call != null && call.step.name.equals(method)) {
            call.isMocked = true;
        }
    }

    /** Of an argument of the call on a mock that this thread is making. */
    public int ofArgument(Object[] arguments, int index) {
        Call call = threads.get().open;
        return ofOperand(call, arguments[index], index - arguments.length);
    }

    /** Of an operand of the comparison or call that is next. A negative index counts from the last. */
    public int ofOperand(Object value, int index) {
        return ofOperand(threads.get().latest, value, index);
    }

    /** {@code around} is the taint of the holder. */
    public int ofField(Object holder, int around, String name, Object value) {
        int written = heap.isEmpty() && lasting.isEmpty() ? 0 : heap.read(holder, name) | lasting.read(holder, name);
        return written == Taint.NONE ? of(value, around & Taint.ANY) : written | markOf(value);
    }

    /** Of a value without a trail, which comes out of something that has the taint {@code around}. */
    public int of(Object value, int around) {
        if (!Scalars.isScalar(value)) {
            return around | markOf(value);
        }
        String text = Scalars.textOf(value);
        int taint = around & Taint.ANY;
        if (text == null) {
            return Scalars.isHuge(value) ? taint | Taint.UNKNOWN : taint;
        }
        boolean isSuspect = (around & Taint.HOLDS) != 0;
        boolean isStated = stated.contains(text) && !(isSuspect && value instanceof Number);
        int inside = isStated ? Taint.NONE : within(text, isSuspect);
        if (((taint | inside) & ~Taint.LINE_END) == Taint.NONE) {
            return taint | inside | (vocabulary.accountsFor(text) || isConstant(value) ? Taint.NONE : Taint.UNKNOWN);
        }
        return taint == Taint.NONE && isConstant(value) ? Taint.NONE : settled(text, taint | inside);
    }

    /** The last word on a value that is reported. */
    public Provenance provenance(Object value, int taint) {
        if (value == null || value instanceof Boolean) {
            return null;
        }
        boolean hasLineEnd = value instanceof String && ((String) value).indexOf('\n') >= 0;
        int all = taint & Taint.ANY & (hasLineEnd ? ~0 : ~Taint.LINE_END);
        if (all == Taint.NONE && value instanceof String && !stated.contains(value)) {
            // A trail can be lost, as it is at a hook.
            all = within((String) value, false);
            all = all == Taint.NONE || isConstant(value) ? Taint.NONE : all;
        }
        if ((all & Taint.PRIVATE) != 0) {
            return Provenance.PRIVATE;
        } else if (Scalars.isTime(value, all)) {
            return Provenance.TIME;
        }
        return all == Taint.NONE ? null : Provenance.FOREIGN;
    }

    /**
     * Lets the search see a text that an oracle expects, for the sake of its clean pieces. The others are withheld from
     * stubs. Returns false if there are too many of them.
     */
    public synchronized boolean expose(String text) {
        Set<String> pieces = new LinkedHashSet<>(vocabulary.strangersIn(text, MAX_PIECES + 1));
        pieces.addAll(heap.piecesOf(text));
        pieces.addAll(lasting.piecesOf(text));
        if (pieces.size() > MAX_PIECES) {
            return false;
        }
        withheld.addAll(pieces);
        return true;
    }

    public synchronized List<String> withheld() {
        return new ArrayList<>(withheld);
    }

    /** Whether the run has had this number from outside, other than as a time. It may be equal by chance. */
    public boolean isForeignNumber(Object value) {
        String text = value instanceof Number ? Scalars.textOf(value) : null;
        int taint = text == null || stated.contains(text) ? Taint.NONE : within(text, true) & ~Taint.UNKNOWN;
        return taint != Taint.NONE && !Scalars.isTime(value, taint);
    }

    /** The message without what came from the environment or from a file. */
    public String masked(String message) {
        return lasting.masked(heap.masked(message));
    }

    boolean isLive() {
        return stepsLeft > 0;
    }

    void spend() {
        stepsLeft--;
    }

    void giveUp() {
        stepsLeft = 0;
    }

    int markOf(Object value) {
        boolean isMarked = !(heap.isEmpty() && lasting.isEmpty()) && !Scalars.isScalar(value);
        return isMarked ? heap.markOf(value) | lasting.markOf(value) : Taint.NONE;
    }

    int within(String text, boolean isSuspect) {
        return (heap.isEmpty() ? 0 : heap.within(text, isSuspect))
                | (lasting.isEmpty() ? 0 : lasting.within(text, isSuspect));
    }

    /** Keeps what is known of a value, for when it comes back without a trail. Returns its taint. */
    int remember(Object value, int taint, Call call) {
        if (!Scalars.isScalar(value)) {
            if (taint != Taint.NONE) {
                heapFor(call).mark(value, taint);
            }
            return taint;
        }
        boolean isSmall = value instanceof Integer && Math.abs((Integer) value) < 1000;
        String text = isSmall && taint == Taint.NONE ? null : Scalars.textOf(value);
        int own = text == null ? taint & Taint.ANY : settled(text, taint & Taint.ANY);
        if (text != null && (own & ~Taint.LINE_END) == Taint.NONE) {
            vocabulary.learn(text);
        } else if (text != null && (own & ~Taint.LINE_END) != Taint.UNKNOWN) {
            // The test may hand a number of its own to a stub, whose answer has no trail.
            boolean isTelling = text.length() >= TELLING_LENGTH && !vocabulary.holds(text)
                    || call.step.inTest && value instanceof Number && text.length() > 1;
            heapFor(call).note(text, own, isTelling);
        }
        return own;
    }

    void write(Call call, Object holder, Object value, int taint) {
        boolean isStatic = !call.step.hasReceiver;
        TaintHeap target = isStatic ? lasting : heapFor(call);
        target.write(holder, call.step.name, taint);
        if (isStatic && taint != Taint.NONE) {
            heap.copyFields(value, lasting);
        } else if (!isStatic && taint != Taint.NONE) {
            target.mark(holder, Taint.HOLDS);
        }
    }

    private TaintHeap heapFor(Call call) {
        return call.isLasting || isLasting ? lasting : heap;
    }

    /** What was read is as good as the project's text if that holds it too. */
    private int settled(String text, int taint) {
        boolean isOnlyRead = (taint & ~(Taint.UNKNOWN | Taint.LINE_END)) == Taint.CONTENT;
        return isOnlyRead && vocabulary.holds(text) ? taint & Taint.LINE_END : taint;
    }

    private int ofOperand(Call call, Object value, int index) {
        int at = call == null ? -1 : index < 0 ? call.taints.length + index : index;
        boolean isFollowed = isLive()
                && at >= 0
                && at < call.taints.length
                && (call.values.length == 0 || Values.areSame(call.values[at], value));
        return isFollowed ? call.taints[at] | markOf(value) : of(value, Taint.NONE);
    }

    /** The JVM keeps one instance of each string constant, of a library's too. */
    static boolean isConstant(Object value) {
        return value instanceof String && new String((String) value).intern() == value;
    }

    /** What one thread's frames pass to each other and to the probes. */
    static final class Calls {
        /** The innermost call that instrumented code has begun and not finished, or null. */
        Call open;
        /** The latest call or comparison, or null. */
        Call latest;
    }
}
