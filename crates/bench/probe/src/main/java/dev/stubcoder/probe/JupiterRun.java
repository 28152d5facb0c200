package dev.stubcoder.probe;

import java.lang.reflect.Method;
import java.util.function.BooleanSupplier;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.Launcher;
import org.junit.platform.launcher.LauncherDiscoveryRequest;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;
import org.junit.platform.launcher.listeners.TestExecutionSummary;

/** Whether a test passes on the JUnit Platform. */
final class JupiterRun implements BooleanSupplier {
    private final Launcher launcher = LauncherFactory.create();
    private final LauncherDiscoveryRequest request;

    JupiterRun(Class<?> type, String name) {
        LauncherDiscoveryRequestBuilder builder = LauncherDiscoveryRequestBuilder.request();
        for (Method method : type.getDeclaredMethods()) {
            if (method.getName().equals(name)) {
                builder.selectors(DiscoverySelectors.selectMethod(type, method));
            }
        }
        request = builder.build();
    }

    @Override
    public boolean getAsBoolean() {
        SummaryGeneratingListener listener = new SummaryGeneratingListener();
        launcher.execute(request, listener);
        TestExecutionSummary summary = listener.getSummary();
        summary.getFailures().forEach(failure -> failure.getException().printStackTrace());
        return summary.getTestsSucceededCount() > 0 && summary.getTotalFailureCount() == 0;
    }
}
