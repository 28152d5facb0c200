package dev.stubcoder.harness.interpret;

import dev.stubcoder.harness.mockito.Mocks;
import dev.stubcoder.harness.observe.Recorder;
import dev.stubcoder.harness.observe.Scope;
import dev.stubcoder.harness.observe.Singletons;
import dev.stubcoder.harness.protocol.Element;
import dev.stubcoder.harness.protocol.Expr;
import dev.stubcoder.harness.protocol.JavaType;
import dev.stubcoder.harness.protocol.Literal;
import dev.stubcoder.harness.protocol.Literals;
import dev.stubcoder.harness.protocol.Program;
import java.lang.reflect.InvocationTargetException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArraySet;
import org.mockito.Mockito;

/** One stub program during its run: does at each site what its stub code would do there. */
public final class Candidate {
    private static volatile Candidate current;

    final Recorder recorder;
    private final Variables variables;
    private final Program program;
    private final Map<Integer, Element.Define> definitions = new HashMap<>();
    private final Map<Integer, Object> values = new HashMap<>();
    private final Map<Integer, Deferred> offers = new ConcurrentHashMap<>();
    private final Set<Class<?>> staticMocks = new CopyOnWriteArraySet<>();
    private Map<String, Object> leading = Map.of();
    private Evaluator evaluator;
    private volatile Throwable fault;
    private volatile Integer undefined;

    public Candidate(Program program, Variables variables, Recorder recorder) {
        this.recorder = recorder;
        this.variables = variables;
        this.program = program;
        recorder.faults.plant(program.fault);
        for (Element element : program.elements) {
            if (element instanceof Element.Define) {
                definitions.put(((Element.Define) element).var, (Element.Define) element);
            }
        }
    }

    public static Candidate current() {
        return current;
    }

    public static void setCurrent(Candidate candidate) {
        current = candidate;
    }

    /** Whether the run is of other code than the user's, or on another day. */
    public boolean isAltered() {
        return program.fault != null || program.elsewhere != null;
    }

    /** What the program's own code threw, or null. */
    public Throwable fault() {
        return fault;
    }

    /** The innermost variable whose definition threw, or null. */
    public Integer undefined() {
        return undefined;
    }

    public void noteStaticMock(Class<?> type) {
        staticMocks.add(type);
    }

    public void testEnded() {
        values.clear();
        leading = Map.of();
    }

    public void arrive(int site, boolean leads, Object[] selves, String names, Object[] locals) {
        recorder.arrive();
        asStubCode(() -> {
            Map<String, Object> visible = variables.values(selves, names, locals);
            // A lambda is not given the locals that it may not capture, nor a helper those of its caller.
            Map<String, Object> all = new LinkedHashMap<>(visible);
            leading.forEach(all::putIfAbsent);
            Scope scope = scopeOf(all, selves);
            leading = leads ? visible : leading;
            recorder.lead(leads ? site : -1, scope, visible);
            evaluator = new Evaluator(this, selves, visible);
            for (int index = 0; index < program.elements.size(); index++) {
                Element element = program.elements.get(index);
                if (element instanceof Element.Stub && ((Element.Stub) element).site == site) {
                    new Stubber(evaluator, recorder, (Element.Stub) element, index).apply();
                }
            }
            return null;
        });
    }

    public boolean keep(int statement) {
        boolean kept = !program.dropped.contains(statement);
        recorder.calls.beginStatement(statement);
        if (!kept) {
            kept();
        }
        return kept;
    }

    public void kept() {
        recorder.calls.endStubbing();
    }

    public void offer(int id, Deferred offer) {
        offers.put(id, offer);
    }

    public Object fill(int hole, Object written) {
        Program.Filling filling = program.holes.get(hole);
        if (filling == null) {
            return written;
        }
        Object value = asStubCode(() -> Literals.convert(evaluator.evaluate(filling.expr), filling.ty.toString()));
        if (filling.label != null) {
            // No variable of the test holds it, and no variable can have this name.
            recorder.tracer.variables(Collections.singletonMap("#" + hole, value));
        }
        return value;
    }

    Object offered(int id) throws Throwable {
        return offers.get(id).get();
    }

    /** The value of one of the program's variables, which is defined when it is first needed. */
    Object local(int variable, Evaluator at) throws Throwable {
        if (!values.containsKey(variable)) {
            Element.Define definition = definitions.get(variable);
            Integer outer = undefined;
            undefined = variable;
            Object value = Literals.convert(at.define(definition), definition.ty.toString());
            undefined = outer;
            values.put(variable, value);
            recorder.define(variable, value, new Scope.Name(new Expr.Local(variable), definition.ty));
            if (Mocks.isMock(value)) {
                recorder.calls.watch(value);
            }
        }
        return values.get(variable);
    }

    private Scope scopeOf(Map<String, Object> visible, Object[] selves) {
        Scope scope = new Scope();
        for (Map.Entry<String, Object> variable : new ArrayList<>(visible.entrySet())) {
            Scope.Name name = new Scope.Name(new Expr.Named(variable.getKey()), variables.type(variable.getKey()));
            Object mock = Mocks.mockIn(variable.getValue());
            scope.add(variable.getValue(), name);
            if (mock != null) {
                recorder.calls.watch(mock);
            }
            if (Mocks.isScoped(variable.getValue())) {
                recorder.noteScopedMock();
            }
            if (mock != null && Mocks.isSingletonScope(variable.getValue())) {
                scope.add(mock, Singletons.name(mock, variable.getValue(), name));
            } else if (mock != variable.getValue()) {
                scope.add(mock, name);
            }
        }
        for (Class<?> type : staticMocks) {
            boolean isHeld = visible.values().stream().anyMatch(value -> Mocks.mockIn(value) == type);
            if (!isHeld && Mockito.mockingDetails(type).isMock()) {
                Expr literal = new Expr.Constant(new Literal.ClassLiteral(JavaType.of(type)));
                scope.add(type, new Scope.Name(literal, JavaType.of(Class.class)));
                recorder.calls.watch(type);
                recorder.noteScopedMock();
            }
        }
        visible.forEach((name, value) ->
                HeldMocks.find(name, variables.type(name), value, selves, recorder.context, scope, (mock, getter) -> {
                    scope.add(mock, getter);
                    recorder.calls.watch(mock);
                }));
        return scope;
    }

    private Object asStubCode(Deferred code) {
        recorder.calls.beginProgram();
        try {
            return code.get();
        } catch (Throwable thrown) {
            fault = thrown instanceof InvocationTargetException ? thrown.getCause() : thrown;
            throw new Error("the candidate's stub code failed", fault);
        } finally {
            recorder.calls.endStubbing();
        }
    }
}
