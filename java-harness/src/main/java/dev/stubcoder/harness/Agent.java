package dev.stubcoder.harness;

import dev.stubcoder.harness.guard.Guard;
import dev.stubcoder.harness.jdk.Surroundings;
import dev.stubcoder.harness.run.ThreadLocals;
import java.lang.instrument.Instrumentation;

/** Installs the guard before any of the project's code can run. */
public final class Agent {
    private Agent() {}

    public static void premain(String arguments, Instrumentation instrumentation) {
        Guard.install(instrumentation);
        ThreadLocals.install(instrumentation);
        Surroundings.install(instrumentation);
    }
}
