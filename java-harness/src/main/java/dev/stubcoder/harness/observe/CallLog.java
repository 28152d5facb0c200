package dev.stubcoder.harness.observe;

import dev.stubcoder.harness.instrument.ProbeSite;
import dev.stubcoder.harness.mockito.Mocks;
import dev.stubcoder.harness.mockito.Strictness;
import dev.stubcoder.harness.observe.Snapshots.Size;
import dev.stubcoder.harness.protocol.Answerer;
import dev.stubcoder.harness.protocol.Call;
import dev.stubcoder.harness.protocol.JavaType;
import dev.stubcoder.harness.protocol.Literals;
import dev.stubcoder.harness.protocol.Member;
import dev.stubcoder.harness.protocol.MockKind;
import dev.stubcoder.harness.protocol.Observation;
import dev.stubcoder.harness.protocol.Value;
import dev.stubcoder.harness.trace.Inspection;
import dev.stubcoder.harness.trace.Origin;
import dev.stubcoder.harness.types.Describer;
import dev.stubcoder.harness.types.Untrusted;
import java.io.Serializable;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.mockito.Mockito;
import org.mockito.invocation.Invocation;
import org.mockito.listeners.InvocationListener;
import org.mockito.listeners.MethodInvocationReport;
import org.mockito.stubbing.Stubbing;

/** The calls on the watched mocks in one run, heard through Mockito's own listeners. */
public final class CallLog {
    private static final int PER_METHOD = 16;
    private static final int IN_ALL = 300;
    private static final int PROGRAM = -1;
    private static final long ANSWER_MILLIS = 200;

    private final Recorder recorder;
    private final List<Call> entries = new ArrayList<>();
    /** The reported calls that share a mock, a method and what answered them. */
    private final Map<List<Object>, List<Call>> alike = new HashMap<>();
    /** The entry that stands for a call in the origins: its own, or else the last like it. */
    private final Map<Object, Call> representatives = new IdentityHashMap<>();

    /** Each watched mock, with the stubbings that it had when first seen. */
    private final Map<Object, List<Object>> watched = new IdentityHashMap<>();

    private final Map<Object, Integer> answeredByProgram = new IdentityHashMap<>();
    private final Map<Object, Integer> statementsByLocation = new IdentityHashMap<>();
    /** The threads that are in an answer of the program, whose call Mockito reports only afterwards. */
    private final Set<Thread> answering = ConcurrentHashMap.newKeySet();

    /** The objects that each entry's call was given. */
    private final Map<Call, Object[]> given = new IdentityHashMap<>();

    private volatile Throwable lastThrown;

    private final Set<Integer> stubbed = new TreeSet<>();
    private final Set<Integer> used = new TreeSet<>();
    private final ThreadLocal<Intent> intents = ThreadLocal.withInitial(Intent::new);

    CallLog(Recorder recorder) {
        this.recorder = recorder;
    }

    public synchronized void watch(Object mock) {
        if (!watched.containsKey(mock)) {
            watched.put(mock, new ArrayList<>(Mocks.stubbed(mock)));
            recorder.snapshots.noteMock(mock);
            List<InvocationListener> listeners = Mocks.settings(mock).getInvocationListeners();
            if (!listeners.contains(Listener.INSTANCE)) {
                listeners.add(Listener.INSTANCE);
            }
        }
    }

    /** Until {@link #endStubbing}, this thread's calls belong to a stub of the user's. */
    public synchronized void beginStatement(int statement) {
        stubbed.add(statement);
        intents.get().statement = statement;
    }

    /** Until {@link #endStubbing}, this thread's calls belong to the candidate's stub code. */
    public void beginProgram() {
        intents.get().statement = PROGRAM;
    }

    boolean isInProgram() {
        return Integer.valueOf(PROGRAM).equals(intents.get().statement);
    }

    public void endStubbing() {
        intents.remove();
    }

    public synchronized void answered(Object invocation, int element) {
        answeredByProgram.put(invocation, element);
        answering.add(Thread.currentThread());
    }

    /** An answer on another thread may have let the test go on, and end, before its call was heard. */
    void awaitAnswers() {
        long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(ANSWER_MILLIS);
        answering.remove(Thread.currentThread());
        while (System.nanoTime() < deadline
                && answering.stream().anyMatch(it -> it.getState() == Thread.State.RUNNABLE)) {
            Thread.yield();
        }
    }

    public void expectVerification(Object mock, ProbeSite site) {
        intents.get().verification = site;
        intents.get().mock = Mocks.behindProxy(mock);
        recorder.oracles.forgetMatchers();
    }

    public void expectStubbing(Object mock) {
        intents.get().verification = null;
        intents.get().mock = Mocks.behindProxy(mock);
    }

    public synchronized void retract() {
        Call last = intents.get().last;
        entries.removeIf(entry -> entry == last);
    }

    /** Unsynchronised, as it is asked under another lock, and one call more or less does no harm. */
    int count() {
        return entries.size();
    }

    boolean hasThrown(Throwable thrown) {
        return thrown == lastThrown;
    }

    /** Those of each reported call, in order. */
    synchronized List<Object[]> arguments() {
        return entries.stream().map(given::get).collect(Collectors.toList());
    }

    /** Gives the position among the reported calls of an invocation, or null. */
    synchronized Function<Object, Integer> positions() {
        Map<Call, Integer> positions = new IdentityHashMap<>();
        entries.forEach(entry -> positions.put(entry, positions.size()));
        Map<Object, Call> known = new IdentityHashMap<>(representatives);
        return invocation -> positions.get(known.get(invocation));
    }

    synchronized void report(Observation observation) {
        Set<Integer> unused = new TreeSet<>();
        for (Object mock : watched.keySet()) {
            for (Stubbing stubbing : Strictness.unusedStubbings(mock)) {
                Integer statement =
                        statementsByLocation.get(stubbing.getInvocation().getLocation());
                if (statement != null && !used.contains(statement)) {
                    unused.add(statement);
                }
            }
        }
        observation.calls = new ArrayList<>(entries);
        observation.stubbed = new TreeSet<>(stubbed);
        observation.unused = unused;
    }

    /** Takes this run's stubs and calls off the mocks that outlive it. */
    synchronized void restore(Set<Object> madeInRun) {
        watched.forEach((mock, before) -> {
            if (!madeInRun.contains(mock) && Mocks.isMock(mock)) {
                Mocks.stubbed(mock).removeIf(stubbing -> before.stream().noneMatch(old -> old == stubbing));
                Mockito.clearInvocations(mock);
            }
        });
    }

    private void hear(MethodInvocationReport report) {
        Invocation invocation = (Invocation) report.getInvocation();
        Object mock = invocation.getMock();
        Intent intent = intents.get();
        intent.last = null;
        // A logger may keep the mock appender of every earlier run. Mockito can say nothing of one that was released.
        if (!isWatched(mock) && !(mock instanceof Class) && !Mocks.isMock(mock)) {
            noteStaleCall();
            return;
        }
        if (!Inspection.isActive() && (invocation.stubInfo() != null || !Mocks.runsRealCode(mock))) {
            recorder.taints.noteMockCall(invocation.getMethod().getName());
        }
        if (Inspection.isActive()) {
            Mocks.forgetLastCall(mock);
        } else if (intent.statement != null) {
            stubbing(invocation, intent.statement);
        } else if (intent.mock == mock || intent.verification != null && intent.mock == null) {
            if (intent.verification != null) {
                Scope.Name name = recorder.nameOfMock(mock, invocation.getMethod());
                Member method = recorder.context.method(invocation, name);
                recorder.oracles.verified(
                        intent.verification,
                        name == null ? null : name.expression,
                        method,
                        arguments(invocation),
                        !report.threwException());
            }
            intents.remove();
        } else if (!isWatched(mock)) {
            noteStaleCall();
        } else if (!Describer.isOfObject(invocation.getMethod())) {
            recorder.budget.countCall();
            intent.last = call(invocation, report);
        }
    }

    private static void noteStaleCall() {
        if (Recorder.listeningHere() == null) {
            LeftOverThreads.noteStaleCall();
        }
    }

    /** Threads that earlier runs left behind go on calling those runs' mocks. */
    private synchronized boolean isWatched(Object mock) {
        return watched.containsKey(mock);
    }

    private synchronized void stubbing(Invocation invocation, int statement) {
        if (statement != PROGRAM) {
            statementsByLocation.put(invocation.getLocation(), statement);
        }
    }

    private Call call(Invocation invocation, MethodInvocationReport report) {
        Object mock = invocation.getMock();
        Method method = invocation.getMethod();
        Scope.Name name = recorder.nameOfMock(mock, method);
        Answerer answer = answer(invocation);
        Integer stubLine = recorder.audit == null ? null : recorder.audit.noteAnswer(invocation);
        recorder.noteCall();
        int site = recorder.siteFor(mock);
        if (name == null || site < 0) {
            return null;
        }
        boolean live = Mocks.runsRealCode(mock);
        // How the JDK's methods call each other differs between versions, and is nothing that a test should stub.
        if (mock instanceof Class && live && caller(method).startsWith("java.")) {
            return null;
        }
        List<Object> key = List.of(name.expression, method, answer);
        boolean isAdmitted = admits(key, invocation);
        if (!isAdmitted && !recorder.tracer.isEnabled()) {
            return null;
        }
        List<Value> arguments = new ArrayList<>();
        for (Operand argument : isAdmitted ? arguments(invocation) : List.<Operand>of()) {
            arguments.add(recorder.snapshots.of(argument, Size.BRIEF));
        }
        if (invocation.stubInfo() == null && recorder.tracer.isEnabled() && !(mock instanceof Class)) {
            compareWithStubs(invocation);
        }
        boolean isAct = live && recorder.context.access.isInTestFile(caller(method));
        Origin returned =
                Untrusted.read(() -> trace(invocation, report, live && invocation.stubInfo() == null, isAct), null);
        recorder.noteAnswer(returned);
        if (!isAdmitted) {
            return null;
        }
        Call entry = new Call();
        entry.mock = name.expression;
        entry.kind = mock instanceof Class ? MockKind.STATIC : live ? MockKind.LIVE : MockKind.PLAIN;
        entry.method = recorder.context.method(invocation, name);
        entry.arguments = arguments;
        entry.site = site;
        entry.answer = answer;
        entry.place = recorder.tracer.place();
        entry.returned = recorder.snapshots.of(new Operand(report.getReturnedValue(), returned), Size.BRIEF);
        entry.isAct = isAct;
        entry.stubLine = stubLine;
        entry.thrown =
                report.threwException() ? JavaType.of(report.getThrowable().getClass()) : null;
        lastThrown = report.threwException() && !live ? report.getThrowable() : lastThrown;
        entry.isOnOtherThread = Thread.currentThread() != recorder.testThread();
        entry.strict = Strictness.refusesOtherArguments(mock);
        synchronized (this) {
            entries.add(entry);
            given.put(entry, invocation.getRawArguments());
            alike.get(key).add(entry);
            representatives.put(invocation, entry);
        }
        return entry;
    }

    /** A call that misses the stubs of its method shows which arguments the test's author had in mind. */
    private void compareWithStubs(Invocation invocation) {
        for (Stubbing stubbing : Mockito.mockingDetails(invocation.getMock()).getStubbings()) {
            Invocation stubbed = stubbing.getInvocation();
            Object[] wanted =
                    stubbed.getMethod().equals(invocation.getMethod()) ? stubbed.getRawArguments() : new Object[0];
            for (int i = 0; i < wanted.length; i++) {
                // A matcher leaves null or zero in its place.
                boolean isNumber = wanted[i] instanceof Number && Literals.isLiteral(wanted[i]);
                if (wanted[i] != null && !(isNumber && ((Number) wanted[i]).doubleValue() == 0)) {
                    int id = invocation.getMethod().getName().hashCode() + i;
                    recorder.comparisons.missedStub(id, arguments(invocation).get(i), wanted[i]);
                }
            }
        }
    }

    private List<Operand> arguments(Invocation invocation) {
        Object[] raw = invocation.getRawArguments();
        List<Operand> arguments = new ArrayList<>();
        for (int i = 0; i < raw.length; i++) {
            arguments.add(new Operand(
                    raw[i],
                    recorder.tracer.ofArgument(invocation.getMethod().getName(), raw, i),
                    recorder.taints.ofArgument(raw, i)));
        }
        return arguments;
    }

    /**
     * The origin of what the call returned. What a spy's own code throws, or gives the test as its act, is no answer.
     */
    private Origin trace(Invocation invocation, MethodInvocationReport report, boolean ranRealCode, boolean isAct) {
        if (report.threwException()) {
            if (!ranRealCode) {
                recorder.tracer.handedOver(invocation, report.getThrowable());
            }
            return null;
        } else if (ranRealCode && isAct) {
            return null;
        }
        return recorder.tracer.answered(
                invocation, invocation.getMethod().getName(), invocation.getRawArguments(), report.getReturnedValue());
    }

    private synchronized boolean admits(List<Object> key, Invocation invocation) {
        List<Call> earlier = alike.computeIfAbsent(key, absent -> new ArrayList<>());
        boolean admits = earlier.size() < PER_METHOD && entries.size() < IN_ALL;
        if (!admits && !earlier.isEmpty() && recorder.tracer.isEnabled()) {
            representatives.put(invocation, earlier.get(earlier.size() - 1));
        }
        return admits;
    }

    private synchronized Answerer answer(Invocation invocation) {
        Integer element = answeredByProgram.remove(invocation);
        if (element != null) {
            return new Answerer.ByProgram(element);
        } else if (invocation.stubInfo() == null) {
            return new Answerer.Default();
        }
        Integer statement = statementsByLocation.get(invocation.stubInfo().stubbedAt());
        if (statement == null) {
            return new Answerer.Elsewhere();
        }
        used.add(statement);
        return new Answerer.Statement(statement);
    }

    /** The class whose code called the mocked method. */
    private static String caller(Method method) {
        return StackWalker.getInstance()
                .walk(frames -> frames.dropWhile(frame -> !frame.getMethodName().equals(method.getName())
                                || frame.getClassName().startsWith("org.mockito.internal.")
                                || frame.getClassName().startsWith("dev.stubcoder."))
                        .skip(1)
                        .map(StackWalker.StackFrame::getClassName)
                        .findFirst()
                        .orElse(""));
    }

    /** What a thread's next call on a mock is for. */
    private static final class Intent {
        Integer statement;
        Object mock;
        ProbeSite verification;
        Call last;
    }

    private static final class Listener implements InvocationListener, Serializable {
        static final Listener INSTANCE = new Listener();
        private static final long serialVersionUID = 1;

        @Override
        public void reportInvocation(MethodInvocationReport report) {
            Recorder recorder = Recorder.listening();
            if (recorder != null) {
                recorder.calls.hear(report);
                recorder.calls.answering.remove(Thread.currentThread());
            }
        }
    }
}
