package dev.stubcoder.harness.frameworks;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import org.junit.platform.engine.DiscoverySelector;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.TestSource;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.engine.support.descriptor.MethodSource;
import org.junit.platform.launcher.EngineFilter;
import org.junit.platform.launcher.Launcher;
import org.junit.platform.launcher.LauncherDiscoveryRequest;
import org.junit.platform.launcher.LauncherSession;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.core.LauncherConfig;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;

/** JUnit 5 and 6. An instance keeps its launcher and its request, since making either scans the classpath. */
final class Jupiter implements Framework {
    private final Class<?> type;
    private final LauncherDiscoveryRequest request;
    private Runnable endOfSession = () -> {};
    private final Launcher launcher = openLauncher();

    Jupiter(Class<?> type, Method method) {
        this.type = type;
        request = requestFor(DiscoverySelectors.selectMethod(type, method));
    }

    private static LauncherDiscoveryRequest requestFor(DiscoverySelector selector) {
        return LauncherDiscoveryRequestBuilder.request()
                .selectors(selector)
                .filters(EngineFilter.includeEngines("junit-jupiter"))
                .configurationParameter("junit.jupiter.execution.parallel.enabled", "false")
                .configurationParameter("junit.platform.stacktrace.pruning.enabled", "false")
                .build();
    }

    /** Without the listeners on the classpath, which would write a report of every candidate. */
    private Launcher openLauncher() {
        LauncherConfig config;
        try {
            config = LauncherConfig.builder()
                    .enableTestExecutionListenerAutoRegistration(false)
                    .build();
        } catch (NoClassDefFoundError beforePlatform13) {
            return LauncherFactory.create();
        }
        try {
            // Outside a session, a launcher scans for services again on every run.
            LauncherSession session = LauncherFactory.openSession(config);
            endOfSession = session::close;
            return session.getLauncher();
        } catch (NoSuchMethodError | NoClassDefFoundError beforePlatform18) {
            return LauncherFactory.create(config);
        }
    }

    @Override
    public void close() {
        endOfSession.run();
    }

    @Override
    public Class<?> wholeClass() {
        Class<?> outermost = type;
        while (outermost.isMemberClass() && !Modifier.isStatic(outermost.getModifiers())) {
            outermost = outermost.getEnclosingClass();
        }
        return outermost;
    }

    @Override
    public void runClass(ClassRun run) {
        launcher.execute(requestFor(DiscoverySelectors.selectClass(wholeClass())), new TestExecutionListener() {
            @Override
            public void executionFinished(TestIdentifier test, TestExecutionResult result) {
                if (result.getStatus() == TestExecutionResult.Status.ABORTED) {
                    return;
                }
                Throwable failure = result.getThrowable().orElse(null);
                TestSource source = test.getSource().orElse(null);
                if (source instanceof MethodSource) {
                    run.ended(((MethodSource) source).getClassName(), ((MethodSource) source).getMethodName(), failure);
                } else if (failure != null) {
                    run.classFailed(wholeClass().getName(), failure);
                }
            }
        });
    }

    @Override
    public void run(Listener listener) {
        launcher.execute(request, new TestExecutionListener() {
            @Override
            public void executionSkipped(TestIdentifier test, String reason) {
                listener.skipped(reason);
            }

            @Override
            public void executionFinished(TestIdentifier test, TestExecutionResult result) {
                if (result.getStatus() == TestExecutionResult.Status.ABORTED) {
                    listener.skipped(
                            result.getThrowable().map(Throwable::getMessage).orElse("it was aborted"));
                } else if (result.getThrowable().isPresent()) {
                    listener.failed(result.getThrowable().get());
                } else if (test.isTest()) {
                    listener.passed();
                }
            }
        });
    }
}
