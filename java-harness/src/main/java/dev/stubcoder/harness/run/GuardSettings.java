package dev.stubcoder.harness.run;

import dev.stubcoder.harness.guard.Guard;
import dev.stubcoder.harness.protocol.Request;
import java.util.List;

/** Sets the guard up as a request asks. */
final class GuardSettings {
    private static List<Object> current;

    private GuardSettings() {}

    /** Forgets what was learned. */
    static void apply(Request.OnTests request) {
        current = of(request);
        Guard.configure(request.projectRoot, request.buildFolder, request.allowSideEffects);
    }

    static boolean areApplied(Request.OnTests request) {
        return of(request).equals(current);
    }

    private static List<Object> of(Request.OnTests request) {
        return List.of(request.projectRoot, request.buildFolder, request.allowSideEffects);
    }
}
