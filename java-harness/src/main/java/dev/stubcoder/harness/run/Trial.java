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
import java.util.List;
import java.util.Set;

/** A prepared test, loaded and instrumented, on which candidates are run. */
public final class Trial implements AutoCloseable {
    private static final long TURN_NANOS = 100_000_000;

    private final JsonObject setUp;
    private final List<String> tests;
    private Suite suite;
    private Stage stage;
    private Variables variables;
    private boolean poisoned;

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

    /** Stops after {@link #TURN_NANOS}, so that the server can cancel, and at a candidate that poisons the JVM. */
    public JsonObject run(JsonObject request) throws InterruptedException {
        long start = System.nanoTime();
        List<JsonObject> observations = new ArrayList<>();
        for (JsonElement program : request.getAsJsonArray("programs")) {
            observations.add(observe(program.getAsJsonObject(), request));
            if (poisoned || System.nanoTime() - start > TURN_NANOS) {
                break;
            }
        }
        return Json.object("observations", observations, "poisoned", poisoned);
    }

    private JsonObject observe(JsonObject program, JsonObject request) throws InterruptedException {
        if (Json.flag(request, "isolated") && suite.hasRun()) {
            close();
            load();
        }
        long start = System.nanoTime();
        int patience = request.get("patience").getAsInt();
        Recorder recorder = new Recorder(stage, patience);
        Candidate candidate = new Candidate(program, variables, recorder);
        Execution execution = new Execution(suite.world, suite.access, recorder, candidate);
        if (Json.flag(request, "learn")) {
            Guard.learn();
        }
        try {
            execution.run(
                    listener -> tests.forEach(test -> suite.run(test, listener)),
                    patience,
                    request.get("limit").getAsLong());
        } finally {
            Guard.enforce();
        }
        Thread.currentThread().setContextClassLoader(suite.world);
        JsonObject observation = recorder.observation(Report.valueOf(Json.string(request, "detail")));
        observation.add("failure", execution.failure);
        observation.add("stopped", Json.of(execution.stopped));
        observation.addProperty("strictRunner", StrictRunner.runs(suite.classOf(tests.get(0))));
        // A mock that the first run made may sit in a static field.
        recorder.restore(suite.hasRun() ? execution.mocks : Set.of());
        suite.retire(execution.mocks);
        Thread.currentThread().setContextClassLoader(ClassLoader.getSystemClassLoader());
        observation.addProperty("micros", (System.nanoTime() - start) / 1_000);
        if (execution.failure != null
                && "java.lang.ExceptionInInitializerError".equals(Json.string(execution.failure, "class"))) {
            close();
            load();
        }
        poisoned |= execution.poisoned;
        return observation;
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
