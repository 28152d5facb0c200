package dev.stubcoder.harness.run;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import dev.stubcoder.harness.guard.Guard;
import dev.stubcoder.harness.interpret.Candidate;
import dev.stubcoder.harness.interpret.Variables;
import dev.stubcoder.harness.observe.Recorder;
import dev.stubcoder.harness.observe.Report;
import dev.stubcoder.harness.observe.Stage;
import dev.stubcoder.harness.types.Describer;
import dev.stubcoder.harness.types.JavaType;
import dev.stubcoder.harness.wire.Json;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutionException;

/** A prepared test, loaded and instrumented, on which candidates are run. */
public final class Trial implements AutoCloseable {
    private static final long TURN_NANOS = 100_000_000;

    private final JsonObject setUp;
    private final List<String> tests;
    private Suite suite;
    private Stage stage;
    private Variables variables;

    public Trial(JsonObject request) {
        setUp = request;
        tests = Json.strings(request, "tests");
        GuardSettings.apply(request);
        load();
    }

    public JsonObject describe(JsonObject request) {
        Describer describer = new Describer(suite.world, suite.access, World::subtypesOf);
        boolean members = Json.flag(request, "members");
        return Json.object(
                "types",
                Json.list(request, "types", type -> describer.describe(JavaType.parse(type.getAsString()), members)));
    }

    /** Runs as many of the candidates as one {@link Shift} takes, and stops in time for the server to cancel. */
    public JsonObject run(JsonObject request) throws InterruptedException, ExecutionException {
        boolean isolated = Json.flag(request, "isolated");
        if (isolated && suite.hasRun()) {
            reload();
        }
        if (Json.flag(request, "learn")) {
            Guard.learn();
        }
        long start = System.nanoTime();
        Iterator<JsonElement> programs = request.getAsJsonArray("programs").iterator();
        List<JsonObject> observations = new ArrayList<>();
        Shift shift = new Shift(
                execution(programs.next(), request),
                () -> programs.hasNext() && !isolated && System.nanoTime() - start < TURN_NANOS,
                ended -> {
                    observations.add(observation(ended));
                    return execution(programs.next(), request);
                });
        Execution last;
        try {
            last = shift.run();
        } finally {
            Guard.enforce();
        }
        observations.add(observation(last));
        return Json.object("observations", observations, "poisoned", last.poisoned);
    }

    private Execution execution(JsonElement program, JsonObject request) {
        int patience = request.get("patience").getAsInt();
        Recorder recorder = new Recorder(stage, patience, Report.valueOf(Json.string(request, "detail")));
        return new Execution(
                suite,
                listener -> tests.forEach(test -> suite.run(test, listener)),
                new Watchdog(recorder, patience, request.get("limit").getAsLong()),
                recorder,
                new Candidate(program.getAsJsonObject(), variables, recorder));
    }

    /** Also tidies up for the next run. */
    private JsonObject observation(Execution execution) {
        Thread.currentThread().setContextClassLoader(suite.world);
        JsonObject observation = execution.recorder.observation();
        observation.add("failure", execution.failure);
        observation.add("stopped", Json.of(execution.stopped));
        observation.addProperty("strictRunner", StrictRunner.runs(suite.classOf(tests.get(0))));
        // A mock that the first run made may sit in a static field.
        execution.recorder.restore(suite.hasRun() ? execution.mocks : Set.of());
        suite.retire(execution.mocks);
        Thread.currentThread().setContextClassLoader(ClassLoader.getSystemClassLoader());
        observation.addProperty("micros", (System.nanoTime() - execution.start) / 1_000);
        if (execution.failure != null
                && "java.lang.ExceptionInInitializerError".equals(Json.string(execution.failure, "class"))) {
            reload();
        }
        return observation;
    }

    private void reload() {
        close();
        load();
    }

    @Override
    public void close() {
        suite.close();
    }

    private void load() {
        suite = new Suite(setUp, true);
        stage = new Stage(suite.world, suite.access);
        variables = new Variables(setUp.getAsJsonObject("variables"));
    }
}
