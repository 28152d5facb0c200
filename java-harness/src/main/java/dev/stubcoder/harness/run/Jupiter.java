package dev.stubcoder.harness.run;

import java.lang.reflect.Method;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.EngineFilter;
import org.junit.platform.launcher.Launcher;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;

/** JUnit 5 and 6. An instance keeps its launcher, whose making scans the classpath for services. */
final class Jupiter implements Framework {
    private final Launcher launcher = LauncherFactory.create();

    @Override
    public void run(Class<?> type, Method method, Listener listener) {
        launcher.execute(
                LauncherDiscoveryRequestBuilder.request()
                        .selectors(DiscoverySelectors.selectMethod(type, method))
                        .filters(EngineFilter.includeEngines("junit-jupiter"))
                        .configurationParameter("junit.jupiter.execution.parallel.enabled", "false")
                        .build(),
                new TestExecutionListener() {
                    @Override
                    public void executionSkipped(TestIdentifier test, String reason) {
                        listener.skipped(reason);
                    }

                    @Override
                    public void executionFinished(TestIdentifier test, TestExecutionResult result) {
                        if (result.getStatus() == TestExecutionResult.Status.ABORTED) {
                            listener.skipped(result.getThrowable()
                                    .map(Throwable::getMessage)
                                    .orElse("it was aborted"));
                        } else if (result.getThrowable().isPresent()) {
                            listener.failed(result.getThrowable().get());
                        } else if (test.isTest()) {
                            listener.passed();
                        }
                    }
                });
    }
}
