package dev.stubcoder.harness.run;

import com.google.gson.JsonObject;
import dev.stubcoder.harness.guard.Guard;
import dev.stubcoder.harness.wire.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Runs compiled tests as they are: uninstrumented, from clean static state, under their own runner. */
public final class Proof {
    private static final Pattern LOCATION = Pattern.compile("at (\\S+)\\.[^.(]+\\([^:)]*:(\\d+)\\)");

    private final Suite suite;
    private final long limit;
    private boolean poisoned;

    private Proof(Suite suite, long limit) {
        this.suite = suite;
        this.limit = limit;
    }

    /** Runs the request's tests in turn. A test that is named twice runs twice on the same classes. */
    public static JsonObject run(JsonObject request) throws InterruptedException, ExecutionException {
        boolean learns = Json.flag(request, "learn");
        if (learns || !GuardSettings.areApplied(request)) {
            GuardSettings.apply(request);
        }
        if (learns) {
            Guard.learn();
        } else {
            Guard.enforce();
        }
        try (Suite suite = new Suite(request, false)) {
            Proof proof = new Proof(suite, request.get("limit").getAsLong());
            List<JsonObject> results = new ArrayList<>();
            for (String test : Json.strings(request, "tests")) {
                if (!proof.poisoned) {
                    results.add(proof.result(test, Json.flag(request, "wholeClass")));
                }
            }
            return Json.object("results", results, "poisoned", proof.poisoned);
        } finally {
            Guard.enforce();
        }
    }

    private JsonObject result(String test, boolean wholeClass) throws InterruptedException, ExecutionException {
        Execution execution = execute(
                wholeClass
                        ? listener -> new JUnit4(suite.classOf(test), null).run(listener)
                        : listener -> suite.run(test, listener));
        StringBuilder unused = new StringBuilder();
        if (wholeClass) {
            boolean refused = execution.failure != null
                    && Json.string(execution.failure, "kind").equals(FailureKind.UNUSED_STUB.toString());
            unused.append(refused ? Json.string(execution.failure, "message") : "");
        } else if (execution.failure == null && StrictRunner.runs(suite.classOf(test))) {
            unused.append(String.join("\n", StrictRunner.refusedLocations(execution.mocks)));
        }
        suite.retire(execution.mocks);
        List<Integer> lines = new ArrayList<>();
        for (Matcher location = LOCATION.matcher(unused); location.find(); ) {
            lines.add(suite.access.isInTestFile(location.group(1)) ? Integer.parseInt(location.group(2)) : 0);
        }
        return Json.object("failure", execution.failure, "unusedLines", lines);
    }

    private Execution execute(Consumer<Framework.Listener> tests) throws InterruptedException, ExecutionException {
        Execution execution = new Execution(suite, tests, new Watchdog(null, 1, limit), null, null);
        Shift.runAlone(execution);
        poisoned |= execution.poisoned;
        return execution;
    }
}
