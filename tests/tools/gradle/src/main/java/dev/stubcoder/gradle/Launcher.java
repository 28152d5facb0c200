package dev.stubcoder.gradle;

import java.util.List;
import org.gradle.api.internal.StartParameterInternal;
import org.gradle.api.logging.configuration.ConsoleOutput;
import org.gradle.cli.CommandLineParser;
import org.gradle.initialization.BuildRequestContext;
import org.gradle.initialization.DefaultBuildCancellationToken;
import org.gradle.initialization.DefaultBuildRequestContext;
import org.gradle.initialization.DefaultBuildRequestMetaData;
import org.gradle.initialization.NoOpBuildEventConsumer;
import org.gradle.initialization.layout.BuildLayoutFactory;
import org.gradle.internal.buildprocess.BuildProcessState;
import org.gradle.internal.classpath.ClassPath;
import org.gradle.internal.instrumentation.agent.AgentStatus;
import org.gradle.internal.logging.LoggingManagerInternal;
import org.gradle.internal.logging.services.LoggingServiceRegistry;
import org.gradle.internal.nativeintegration.services.NativeServices;
import org.gradle.internal.service.ServiceRegistry;
import org.gradle.launcher.cli.BuildEnvironmentConfigurationConverter;
import org.gradle.launcher.exec.BuildActionParameters;
import org.gradle.launcher.exec.BuildExecutor;
import org.gradle.launcher.exec.DefaultBuildActionParameters;
import org.gradle.tooling.internal.provider.action.ExecuteBuildAction;
import org.gradle.util.GradleVersion;

/** The command line, which the API jar lacks. The build runs in this JVM, never in a daemon. */
public final class Launcher {
    private Launcher() {}

    public static void main(String[] arguments) {
        if (List.of(arguments).contains("--version")) {
            System.out.println(GradleVersion.current());
            return;
        }
        int status = 1;
        try {
            status = build(parse(arguments)) ? 0 : 1;
        } catch (RuntimeException | LinkageError failure) {
            failure.printStackTrace();
        }
        // Gradle's threads would keep the JVM alive.
        System.exit(status);
    }

    private static StartParameterInternal parse(String[] arguments) {
        // Only a daemon's options would need a factory of file collections.
        var converter = new BuildEnvironmentConfigurationConverter(new BuildLayoutFactory(), null);
        var parser = new CommandLineParser();
        converter.configure(parser);
        return converter.convertParameters(parser.parse(arguments), null).getStartParameter();
    }

    private static boolean build(StartParameterInternal start) {
        NativeServices.initializeOnDaemon(start.getGradleUserHomeDir(), NativeServices.NativeServicesMode.DISABLED);
        ServiceRegistry logging = LoggingServiceRegistry.newCommandLineProcessLogging();
        LoggingManagerInternal console =
                logging.getFactory(LoggingManagerInternal.class).create();
        console.setLevelInternal(start.getLogLevel()).start().attachProcessConsole(ConsoleOutput.Plain);
        try (var process = new BuildProcessState(
                false, AgentStatus.disabled(), ClassPath.EMPTY, logging, NativeServices.getInstance())) {
            BuildExecutor executor = process.getServices().get(BuildExecutor.class);
            return !executor.execute(new ExecuteBuildAction(start), surroundings(start), request())
                    .hasFailure();
        } finally {
            console.stop();
        }
    }

    private static BuildActionParameters surroundings(StartParameterInternal start) {
        return new DefaultBuildActionParameters(
                System.getProperties(),
                System.getenv(),
                start.getCurrentDir(),
                start.getLogLevel(),
                false,
                ClassPath.EMPTY);
    }

    private static BuildRequestContext request() {
        return new DefaultBuildRequestContext(
                new DefaultBuildRequestMetaData(System.currentTimeMillis()),
                new DefaultBuildCancellationToken(),
                new NoOpBuildEventConsumer());
    }
}
