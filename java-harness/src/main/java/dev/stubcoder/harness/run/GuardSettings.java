package dev.stubcoder.harness.run;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import dev.stubcoder.harness.guard.Guard;
import dev.stubcoder.harness.wire.Json;
import java.nio.file.Path;
import java.util.List;

/** Sets the guard up as a request asks. */
final class GuardSettings {
    private static List<JsonElement> current;

    private GuardSettings() {}

    /** Forgets what was learned. */
    static void apply(JsonObject request) {
        current = of(request);
        Guard.configure(
                Path.of(Json.string(request, "projectRoot")),
                Path.of(Json.string(request, "buildFolder")),
                Json.flag(request, "allowSideEffects"));
    }

    static boolean areApplied(JsonObject request) {
        return of(request).equals(current);
    }

    private static List<JsonElement> of(JsonObject request) {
        return List.of(request.get("projectRoot"), request.get("buildFolder"), request.get("allowSideEffects"));
    }
}
