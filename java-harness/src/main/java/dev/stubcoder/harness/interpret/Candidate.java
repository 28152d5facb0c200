package dev.stubcoder.harness.interpret;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import dev.stubcoder.harness.hook.Hook;
import dev.stubcoder.harness.mockito.Mocks;
import dev.stubcoder.harness.observe.Recorder;
import dev.stubcoder.harness.observe.Scope;
import dev.stubcoder.harness.types.JavaType;
import dev.stubcoder.harness.wire.Json;
import dev.stubcoder.harness.wire.Literals;
import java.lang.reflect.InvocationTargetException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** One stub program during its run: does at each site what its stub code would do there. */
public final class Candidate {
    private static volatile Candidate current;

    final Recorder recorder;
    private final Variables variables;
    private final JsonArray elements;
    private final JsonObject holes;
    private final List<Integer> dropped;
    private final Map<Integer, JsonObject> definitions = new HashMap<>();
    private final Map<Integer, Object> values = new HashMap<>();
    private final Map<Integer, Hook.Offer> offers = new ConcurrentHashMap<>();
    private Map<String, Object> leading = Map.of();
    private Evaluator evaluator;
    private volatile Throwable fault;

    public Candidate(JsonObject program, Variables variables, Recorder recorder) {
        this.recorder = recorder;
        this.variables = variables;
        elements = program.getAsJsonArray("elements");
        holes = program.getAsJsonObject("holes");
        dropped = Json.list(program, "dropped", JsonElement::getAsInt);
        for (JsonElement element : elements) {
            if (Json.variant(element).equals("define")) {
                JsonObject definition = Json.body(element).getAsJsonObject();
                definitions.put(definition.get("var").getAsInt(), definition);
            }
        }
    }

    public static Candidate current() {
        return current;
    }

    public static void setCurrent(Candidate candidate) {
        current = candidate;
    }

    /** What the program's own code threw, or null. */
    public Throwable fault() {
        return fault;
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
            Scope scope = scopeOf(all);
            leading = leads ? visible : leading;
            recorder.lead(leads ? site : -1, scope, visible);
            evaluator = new Evaluator(this, selves, visible);
            for (int index = 0; index < elements.size(); index++) {
                JsonObject stub = elements.get(index).getAsJsonObject().getAsJsonObject("stub");
                if (stub != null && stub.get("site").getAsInt() == site) {
                    new Stubber(evaluator, recorder, stub, index).apply();
                }
            }
            return null;
        });
    }

    public boolean keep(int statement) {
        boolean kept = !dropped.contains(statement);
        recorder.calls.beginStatement(statement);
        if (!kept) {
            kept();
        }
        return kept;
    }

    public void kept() {
        recorder.calls.endStubbing();
    }

    public void offer(int id, Hook.Offer offer) {
        offers.put(id, offer);
    }

    public Object fill(int hole, Object written) {
        JsonObject filling = holes.getAsJsonObject(Integer.toString(hole));
        return filling == null
                ? written
                : asStubCode(
                        () -> Literals.convert(evaluator.evaluate(filling.get("expr")), Json.string(filling, "ty")));
    }

    Object offered(int id) throws Throwable {
        return offers.get(id).get();
    }

    /** The value of one of the program's variables, which is defined when it is first needed. */
    Object local(int variable, Evaluator at) throws Throwable {
        if (!values.containsKey(variable)) {
            JsonObject definition = definitions.get(variable);
            Object value = Literals.convert(at.define(definition), Json.string(definition, "ty"));
            values.put(variable, value);
            JavaType type = JavaType.parse(Json.string(definition, "ty"));
            recorder.define(variable, value, new Scope.Name(Json.object("local", variable), type));
            if (Mocks.isMock(value)) {
                recorder.calls.watch(value);
            }
        }
        return values.get(variable);
    }

    private Scope scopeOf(Map<String, Object> visible) {
        Scope scope = new Scope();
        for (Map.Entry<String, Object> variable : new ArrayList<>(visible.entrySet())) {
            Scope.Name name =
                    new Scope.Name(Json.object("named", variable.getKey()), variables.type(variable.getKey()));
            Object mock = Mocks.mockIn(variable.getValue());
            scope.add(variable.getValue(), name);
            if (mock != null) {
                recorder.calls.watch(mock);
            }
            if (Mocks.isScoped(variable.getValue())) {
                recorder.noteScopedMock();
            }
            if (mock != variable.getValue()) {
                scope.add(mock, name);
            }
        }
        return scope;
    }

    private Object asStubCode(Hook.Offer code) {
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
