package dev.stubcoder.harness.observe;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import dev.stubcoder.harness.instrument.ProbeSite;
import dev.stubcoder.harness.observe.Snapshots.Detail;
import dev.stubcoder.harness.types.Describer;
import dev.stubcoder.harness.wire.Json;
import java.io.Serializable;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.mockito.Mockito;
import org.mockito.invocation.Invocation;
import org.mockito.listeners.InvocationListener;
import org.mockito.listeners.MethodInvocationReport;
import org.mockito.stubbing.Stubbing;

/** The calls on the watched mocks in one run, heard through Mockito's own listeners. */
public final class CallLog {
    private static final int PER_METHOD = 16;
    private static final int IN_ALL = 300;
    private static final InvocationListener LISTENER = new Listener();
    private static final int PROGRAM = -1;

    private final Recorder recorder;
    private final List<JsonObject> entries = new ArrayList<>();
    private final Map<List<Object>, Integer> counts = new HashMap<>();
    /** Each watched mock, with the stubbings that it had when first seen. */
    private final Map<Object, List<Object>> watched = new IdentityHashMap<>();

    private final Map<Object, Integer> answeredByProgram = new IdentityHashMap<>();
    private final Map<Object, Integer> statementsByLocation = new IdentityHashMap<>();
    private final Set<Integer> stubbed = new TreeSet<>();
    private final Set<Integer> used = new TreeSet<>();
    private final ThreadLocal<Intent> intents = ThreadLocal.withInitial(Intent::new);

    CallLog(Recorder recorder) {
        this.recorder = recorder;
    }

    public synchronized void watch(Object mock) {
        if (!watched.containsKey(mock)) {
            watched.put(mock, new ArrayList<>(Mocks.stubbed(mock)));
            List<InvocationListener> listeners = Mocks.settings(mock).getInvocationListeners();
            if (!listeners.contains(LISTENER)) {
                listeners.add(LISTENER);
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

    public void endStubbing() {
        intents.remove();
    }

    public synchronized void answered(Object invocation, int element) {
        answeredByProgram.put(invocation, element);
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
        JsonObject last = intents.get().last;
        entries.removeIf(entry -> entry == last);
    }

    /** Unsynchronised, as it is asked under another lock, and one call more or less does no harm. */
    int count() {
        return entries.size();
    }

    synchronized void report(JsonObject observation) {
        Set<Integer> unused = new TreeSet<>();
        for (Object mock : watched.keySet()) {
            for (Stubbing stubbing : mock instanceof Class ? List.<Stubbing>of() : safely(mock)) {
                Integer statement =
                        statementsByLocation.get(stubbing.getInvocation().getLocation());
                if (statement != null && !used.contains(statement)) {
                    unused.add(statement);
                }
            }
        }
        observation.add("calls", Json.of(entries));
        observation.add("stubbed", Json.of(stubbed));
        observation.add("unused", Json.of(unused));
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

    /** A tear-down may have cleared the mock. */
    private static List<Stubbing> safely(Object mock) {
        return Mocks.isMock(mock) ? Mocks.unusedStubbings(mock) : List.of();
    }

    private void hear(MethodInvocationReport report) {
        Invocation invocation = (Invocation) report.getInvocation();
        Object mock = invocation.getMock();
        Intent intent = intents.get();
        intent.last = null;
        if (Snapshots.isTaking()) {
            Mocks.forgetLastCall(mock);
        } else if (intent.statement != null) {
            stubbing(invocation, intent.statement);
        } else if (intent.mock == mock || intent.verification != null && intent.mock == null) {
            if (intent.verification != null) {
                Scope.Name name = recorder.nameOfMock(mock, invocation.getMethod());
                JsonObject method = recorder.stage.method(invocation, name);
                recorder.oracles.verified(
                        intent.verification,
                        name == null ? null : name.expression,
                        method,
                        invocation.getRawArguments(),
                        !report.threwException());
            }
            intents.remove();
        } else if (!Describer.isOfObject(invocation.getMethod()) && isWatched(mock)) {
            recorder.leash.countCall();
            intent.last = call(invocation, report);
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

    private JsonObject call(Invocation invocation, MethodInvocationReport report) {
        Object mock = invocation.getMock();
        Method method = invocation.getMethod();
        Scope.Name name = recorder.nameOfMock(mock, method);
        JsonElement answer = answer(invocation);
        recorder.noteResult(report.getReturnedValue());
        int site = recorder.siteFor(mock);
        if (name == null || site < 0 || !admit(name, method, answer)) {
            return null;
        }
        List<JsonObject> arguments = new ArrayList<>();
        for (Object argument : invocation.getRawArguments()) {
            arguments.add(recorder.snapshots.of(argument, Detail.BRIEF));
        }
        boolean live = Mocks.runsRealCode(mock);
        JsonObject entry = Json.object(
                "mock",
                name.expression,
                "kind",
                mock instanceof Class ? "static" : live ? "live" : "plain",
                "method",
                recorder.stage.method(invocation, name),
                "arguments",
                arguments,
                "site",
                site,
                "answer",
                answer,
                "returned",
                recorder.snapshots.of(report.getReturnedValue(), Detail.BRIEF),
                "isAct",
                live && recorder.stage.access.isInTestFile(caller(method)),
                "strict",
                Mocks.isStrict(mock));
        synchronized (this) {
            entries.add(entry);
        }
        return entry;
    }

    private synchronized boolean admit(Scope.Name name, Method method, JsonElement answer) {
        return counts.merge(List.of(name.expression, method, answer), 1, Integer::sum) <= PER_METHOD
                && entries.size() < IN_ALL;
    }

    private synchronized JsonElement answer(Invocation invocation) {
        Integer element = answeredByProgram.remove(invocation);
        if (element != null) {
            return Json.object("program", element);
        } else if (invocation.stubInfo() == null) {
            return Json.of("default");
        }
        Integer statement = statementsByLocation.get(invocation.stubInfo().stubbedAt());
        if (statement == null) {
            return Json.of("elsewhere");
        }
        used.add(statement);
        return Json.object("statement", statement);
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
        JsonObject last;
    }

    private static final class Listener implements InvocationListener, Serializable {
        private static final long serialVersionUID = 1;

        @Override
        public void reportInvocation(MethodInvocationReport report) {
            Recorder recorder = Recorder.listening();
            if (recorder != null) {
                recorder.calls.hear(report);
            }
        }
    }
}
