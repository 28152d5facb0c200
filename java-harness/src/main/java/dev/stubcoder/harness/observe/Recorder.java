package dev.stubcoder.harness.observe;

import dev.stubcoder.harness.instrument.ProbeSite;
import dev.stubcoder.harness.mockito.Mocks;
import dev.stubcoder.harness.observe.Snapshots.Size;
import dev.stubcoder.harness.protocol.Detail;
import dev.stubcoder.harness.protocol.Observation;
import dev.stubcoder.harness.protocol.Pair;
import dev.stubcoder.harness.protocol.Value;
import dev.stubcoder.harness.taint.Taints;
import dev.stubcoder.harness.trace.DirectCalls;
import dev.stubcoder.harness.trace.Inspection;
import dev.stubcoder.harness.trace.Origin;
import dev.stubcoder.harness.trace.Tracer;
import dev.stubcoder.harness.types.Untrusted;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TimeZone;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** Everything that one run of a candidate shows, from a test's first site to its end. An audit's run has no sites, and is heard throughout, on all threads. */
public final class Recorder {
    private static final int MAX_ENTRIES = 400;
    private static final InheritableThreadLocal<Recorder> BORN_IN = new InheritableThreadLocal<>() {
        @Override
        protected Recorder childValue(Recorder parent) {
            if (parent != null) {
                parent.hasMadeThread = true;
                parent.acts.noteNewThread();
            }
            return parent;
        }
    };
    private static volatile Recorder current;

    public final TestContext context;
    public final ExecutionBudget budget;
    public final Tracer tracer;
    public final Taints taints;
    public final CallLog calls = new CallLog(this);
    public final ActLog acts = new ActLog(this);
    public final OracleLog oracles;
    public final ComparisonLog comparisons;
    public final FaultLog faults;
    public final BranchLog path;
    /** Null unless the run is an audit's. */
    public AuditLog audit;

    final Snapshots snapshots;

    private final BlockLog blocks = new BlockLog();
    private final Set<Pair<Integer, String>> reads = new LinkedHashSet<>();
    private final Set<Pair<Integer, Value>> missedKeys = new LinkedHashSet<>();
    private final OriginTable origins = new OriginTable();
    /** The objects that the program defines, with the numbers of their variables. */
    private final Map<Object, Integer> definitions = Collections.synchronizedMap(new IdentityHashMap<>());

    private final Detail detail;

    private volatile Scope defined = new Scope();
    private volatile Scope scope = new Scope();
    private volatile Thread testThread;
    private volatile int site = -1;
    private volatile int earlierSite = -1;
    private volatile Map<String, Object> earlierVariables = Map.of();
    /** The test's own thread has run production code since the leading site. */
    private volatile boolean hasActed;

    private volatile boolean inTest;
    private volatile boolean hasMadeThread;
    private volatile boolean hasScopedMock;
    private volatile boolean readsClock;
    private volatile boolean drawsAtRandom;
    private volatile boolean servesRequest;
    private volatile Object joined;
    private Map<String, Object> variables = Map.of();
    /** The answer of the last call on a mock, if that was null and no block has begun since. */
    private Origin lastNull;

    private volatile int sitesPassed;
    private boolean failed;

    public Recorder(TestContext context, int patience, Detail detail) {
        this.detail = detail;
        tracer = new Tracer(detail != Detail.BRIEF, this::tested);
        tracer.directCalls = detail == Detail.FULL ? new DirectCalls() : null;
        taints = context.taints.get();
        this.context = context;
        budget = new ExecutionBudget(patience);
        boolean isScored = detail.compareTo(Detail.SCORED) >= 0;
        faults = new FaultLog(this, isScored);
        path = new BranchLog(this, origins);
        snapshots = new Snapshots(context.access, this::namesOf, tracer, taints, origins);
        comparisons = new ComparisonLog(snapshots, context.access, calls::count, tracer, taints);
        oracles = new OracleLog(snapshots, context.access, comparisons, tracer, taints, isScored);
    }

    public static Recorder current() {
        return current;
    }

    public static Recorder listening() {
        Recorder recorder = current;
        return recorder != null && recorder.inTest ? recorder : null;
    }

    /** The recorder, if it is listening and this thread takes part in its run rather than being left from another. */
    public static Recorder listeningHere() {
        Recorder recorder = listening();
        return recorder != null && recorder.takesPart(Thread.currentThread()) ? recorder : null;
    }

    private boolean takesPart(Thread current) {
        return current == testThread || audit != null || BORN_IN.get() == this;
    }

    public static boolean wants(int comparison) {
        Recorder recorder = listeningHere();
        return recorder != null && recorder.comparisons.wants(comparison);
    }

    /** Called on the thread that will run the test. */
    public void start() {
        BORN_IN.set(this);
        testThread = Thread.currentThread();
        current = this;
        tracer.start();
        // Nothing but the outcome is read of a run with a fault, and no value of an audit's is written or shown.
        if (!faults.isPlanted() && audit == null) {
            taints.start();
        }
        resumeAudit();
    }

    private void resumeAudit() {
        if (audit != null && current == this) {
            arrive();
            site = 0;
        }
    }

    public static void stop() {
        current = null;
        Tracer.stop();
        Taints.stop();
    }

    /** The thread that runs the test's body now, or null during its set-up and tear-down. */
    public Thread testThread() {
        return inTest ? testThread : null;
    }

    /** Whether the run has made no thread. */
    public boolean isAlone() {
        return !hasMadeThread;
    }

    /** Mockito ties a static or a construction mock to its thread, and the run may not close it. */
    public void noteScopedMock() {
        hasScopedMock = true;
    }

    public boolean hasScopedMock() {
        return hasScopedMock;
    }

    public int sitesPassed() {
        return sitesPassed;
    }

    public void arrive() {
        testThread = Thread.currentThread();
        if (!inTest) {
            tracer.resume();
            taints.resume();
            if (faults.isPlanted()) {
                budget.limitForFault(context.longestRun);
            }
        }
        inTest = true;
        sitesPassed++;
    }

    /** Stubs for the coming calls would stand at the leading site. A negative one leaves that as it was. */
    public void lead(int leading, Scope names, Map<String, Object> values) {
        scope = names;
        Untrusted.run(() -> tracer.variables(values));
        if (leading >= 0) {
            earlierSite = site;
            earlierVariables = variables;
            hasActed = false;
            site = leading;
            variables = values;
            if (tracer.directCalls != null) {
                tracer.directCalls.arrive(leading);
            }
        }
    }

    public void testEnded(boolean passed) {
        calls.awaitAnswers();
        oracles.close(!passed && !failed);
        failed |= !passed;
        inTest = false;
        tracer.pause();
        site = -1;
        defined = new Scope();
        if (audit != null) {
            audit.noteStubs();
        }
        resumeAudit();
    }

    /** Gives a mock a name for the whole run, and hears its calls. */
    void watch(Object mock, Scope.Name name) {
        scope.add(mock, name);
        calls.watch(mock);
    }

    Stream<ProbeSite> blocksReached() {
        return blocks.indexes().mapToObj(ProbeSite::at);
    }

    public void define(int variable, Object value, Scope.Name name) {
        definitions.put(value, variable);
        defined.add(value, name);
    }

    Map<Object, Integer> definitions() {
        synchronized (definitions) {
            return new IdentityHashMap<>(definitions);
        }
    }

    public void missedKey(int mapSize, Object key) {
        if (inTest && !Inspection.isActive()) {
            add(
                    missedKeys,
                    new Pair<>(
                            mapSize,
                            snapshots.of(new Operand(key, originOfKey(key), taints.ofOperand(key, 1)), Size.BRIEF)));
        }
    }

    public void block(int index) {
        boolean onTestThread = Thread.currentThread() == testThread;
        if (onTestThread) {
            lastNull = null;
            budget.step();
            if (!hasActed && !ProbeSite.at(index).isInTest() && !calls.isInProgram()) {
                hasActed = true;
            }
        } else {
            context.futileWaits.noteOtherThread();
            LeftOverThreads.step(ProbeSite.at(index).startsCatchClause());
        }
        // Threads left from earlier runs would make equal candidates look different, and so would the code that a
        // candidate runs to build its values.
        if (inTest && !blocks.has(index) && takesPart(Thread.currentThread()) && !calls.isInProgram()) {
            blocks.add(index);
        }
    }

    public void read(Object receiver, int index) {
        Integer variable = definitions.get(receiver);
        if (variable != null && !Inspection.isActive()) {
            add(reads, new Pair<>(variable, ProbeSite.at(index).name));
        }
    }

    public void instance(Object value, int index) {
        if (tracer.isEnabled()) {
            Origin origin = value == null ? lastNull : tracer.find(value);
            if (origin != null && origin.hasAnswer && origin.isInput()) {
                comparisons.instance(new Operand(value, origin), index);
            }
        }
    }

    /** A value that a failed assertion's exception tells of. */
    public Value describe(Object value, boolean isActual) {
        return snapshots.of(new Operand(value, tracer.findEqual(value)), isActual ? Size.ACTUAL : Size.FULL);
    }

    /** The origin of the null that the code last tripped over, or null. */
    public Integer nullOrigin() {
        return origins.idOf(tracer.suspectedNull(), true);
    }

    public Observation observation() {
        Observation observation = new Observation();
        observation.sitesPassed = sitesPassed;
        observation.readsClock = readsClock;
        observation.zoneOffset = TimeZone.getDefault().getOffset(System.currentTimeMillis());
        observation.drawsAtRandom = drawsAtRandom;
        // First, since it names the constants that the values below may be.
        blocks.report(observation, context, detail);
        if (detail == Detail.FULL) {
            observation.variables = new ArrayList<>();
            variables.forEach((name, value) -> observation.variables.add(
                    new Pair<>(name, snapshots.of(new Operand(value, tracer.ofVariable(value)), Size.BRIEF))));
            observation.mappedExceptions = servesRequest ? context.mappedExceptions() : null;
        }
        if (detail == Detail.FULL && failed) {
            observation.directCalls = tracer.directCalls.entries(
                    context.loader, context.access, value -> snapshots.of(new Operand(value, null), Size.ACTUAL));
        }
        observation.faults = faults.isListing() ? faults.entries(blocks.indexes()) : null;
        if (!faults.isPlanted() && budget.reason() == null) {
            context.longestRun = Math.max(context.longestRun, budget.blocksSpent());
        }
        observation.act = acts.entry();
        observation.oracles = oracles.entries();
        observation.path = path.entries();
        observation.comparisons = comparisons.entries();
        observation.reads = copy(reads);
        observation.missedKeys = copy(missedKeys);
        observation.parses = tracer.parses.entries(origin -> origins.idOf(origin, true));
        calls.report(observation);
        observation.withheld = taints.withheld();
        observation.decisions = new ArrayList<>();
        tracer.decisions().forEach((origin, isByClock) -> {
            Integer id = origins.idOf(origin, true);
            if (id != null) {
                observation.decisions.add(new Pair<>(id, isByClock));
            }
        });
        // Last, since the values above refer to it. Nothing is to be solved with a number from outside.
        observation.origins = origins.entries(
                calls.positions(),
                value -> taints.isForeignNumber(value) ? null : snapshots.plainShape(value, Size.BRIEF));
        return observation;
    }

    public void noteClock() {
        readsClock = true;
    }

    public void noteChance() {
        drawsAtRandom = true;
    }

    public void joining(Object future) {
        joined = future;
    }

    /** {@code join()} ignores interrupts, so the future that it waits for is failed instead. */
    public void cancelAwaitedFutures() {
        if (joined != null && joined.getClass() == CompletableFuture.class && !Mocks.isMock(joined)) {
            ((CompletableFuture<?>) joined).cancel(true);
        }
    }

    public void restore(Set<Object> mocksMadeInRun) {
        calls.restore(mocksMadeInRun);
    }

    /**
     * Where a stub for a call on this mock would stand. Another thread's call was set off earlier if the test now waits
     * for it, or has not acted in its present statement. A stub there would race with the call.
     */
    int siteFor(Object mock) {
        Thread test = testThread;
        boolean isFromEarlier =
                test != Thread.currentThread() && (!hasActed || test.getState() == Thread.State.TIMED_WAITING);
        return isFromEarlier
                        && site >= 0
                        && earlierSite >= 0
                        && earlierVariables.values().stream().anyMatch(value -> value == mock)
                ? earlierSite
                : site;
    }

    /** A pooled thread that calls one of this run's mocks works for this run. */
    void noteCall() {
        servesRequest = servesRequest || detail == Detail.FULL && MappedExceptions.areInForce();
        BORN_IN.set(this);
    }

    void noteAnswer(Origin answer) {
        lastNull = answer != null && answer.value == null ? answer : null;
    }

    /** A variable through which the test can stub this method, or null. */
    Scope.Name nameOfMock(Object mock, Method method) {
        for (Scope.Name name : namesOf(mock)) {
            if (mock instanceof Class || context.offered(method, name.type) != null) {
                return name;
            }
        }
        return null;
    }

    private void tested(Origin origin, int site) {
        if (listeningHere() == this) {
            comparisons.test(origin, site);
        }
    }

    /** The look-up may be the project's own, or a library's. */
    private Origin originOfKey(Object key) {
        Origin origin = tracer.ofOperand(key, 1);
        return origin == null ? tracer.find(key) : origin;
    }

    private List<Scope.Name> namesOf(Object value) {
        // The test may hold a mock of ours too, as the result of its act, where no stub should reach for it.
        List<Scope.Name> names = new ArrayList<>(defined.namesOf(value));
        names.addAll(scope.namesOf(value));
        names.addAll(context.constants.namesOf(value));
        return names;
    }

    private static <T> void add(Collection<T> log, T entry) {
        synchronized (log) {
            if (log.size() < MAX_ENTRIES) {
                log.add(entry);
            }
        }
    }

    private static <T> List<T> copy(Collection<T> log) {
        synchronized (log) {
            return new ArrayList<>(log);
        }
    }
}
