package dev.stubcoder.harness.run;

import dev.stubcoder.harness.classloading.ProjectLoader;
import dev.stubcoder.harness.guard.Guard;
import dev.stubcoder.harness.interpret.Candidate;
import dev.stubcoder.harness.interpret.Variables;
import dev.stubcoder.harness.jdk.Surroundings;
import dev.stubcoder.harness.mockito.Strictness;
import dev.stubcoder.harness.observe.AuditLog;
import dev.stubcoder.harness.observe.Recorder;
import dev.stubcoder.harness.observe.TestContext;
import dev.stubcoder.harness.protocol.Elsewhere;
import dev.stubcoder.harness.protocol.Observation;
import dev.stubcoder.harness.protocol.Program;
import dev.stubcoder.harness.protocol.Reply;
import dev.stubcoder.harness.protocol.Request;
import dev.stubcoder.harness.protocol.TypeInfo;
import dev.stubcoder.harness.taint.Taints;
import dev.stubcoder.harness.taint.Vocabulary;
import dev.stubcoder.harness.types.Describer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutionException;

/** A prepared test, loaded and instrumented, on which candidates are run. */
public final class PreparedTest implements AutoCloseable {
    private static final long TURN_NANOS = 100_000_000;

    private final Request.Load setUp;
    private final List<String> tests;
    private TestClasses classes;
    private TestContext context;
    private Variables variables;

    public PreparedTest(Request.Load request) {
        setUp = request;
        tests = request.tests;
        GuardSettings.apply(request);
        load();
    }

    public Reply.Described describe(Request.Describe request) {
        Describer describer = new Describer(classes.loader, classes.access, ProjectLoader::subtypesOf);
        List<TypeInfo> types = new ArrayList<>();
        request.types.forEach(type -> types.add(describer.describe(type, request.members)));
        return new Reply.Described(types);
    }

    /**
     * Runs as many of the candidates as one {@link ExecutionThread} takes, and stops in time for the server to cancel.
     */
    public Reply.Ran run(Request.Run request) throws InterruptedException, ExecutionException {
        // Such a run comes alone. A static field may keep the zone or the day in which it was set.
        Elsewhere elsewhere = request.programs.get(0).elsewhere;
        if (request.isolated && classes.hasRun()
                || elsewhere != null && classes.loader.taints().dependsOnPlace()) {
            reload();
        }
        boolean isInDoubt = setGuard(request.learn);
        long start = System.nanoTime();
        Iterator<Program> programs = request.programs.iterator();
        List<Observation> observations = new ArrayList<>();
        ExecutionThread thread = new ExecutionThread(
                execution(programs.next(), request),
                () -> programs.hasNext() && !request.isolated && System.nanoTime() - start < TURN_NANOS,
                ended -> {
                    observations.add(observation(ended));
                    return execution(programs.next(), request);
                });
        Execution last;
        Surroundings here = elsewhere == null ? null : Surroundings.moveTo(elsewhere);
        try {
            last = thread.run();
        } finally {
            Guard.enforce();
            if (here != null) {
                here.restore();
            }
        }
        observations.add(observation(last));
        if (elsewhere != null && classes.loader.taints().dependsOnPlace()) {
            reload();
        }
        return new Reply.Ran(observations, last.poisoned || isInDoubt && !last.stopped.isEmpty());
    }

    /** One run of one test for an audit. */
    public Reply.Tried trial(Request.Trial request) throws InterruptedException, ExecutionException {
        if (request.isolated && classes.hasRun()) {
            reload();
        }
        boolean isInDoubt = setGuard(request.learn);
        Recorder recorder = new Recorder(context, request.patience, request.detail);
        AuditLog.attach(recorder, request.files);
        Execution execution = new Execution(
                classes,
                listener -> classes.run(tests.get(request.test), listener),
                new Watchdog(recorder, request.patience, request.limit),
                recorder,
                new Candidate(Program.withFault(request.fault), variables, recorder));
        try {
            ExecutionThread.runAlone(execution);
        } finally {
            Guard.enforce();
        }
        Reply.Tried reply = new Reply.Tried();
        recorder.audit.report(reply);
        reply.refusedLines = new ArrayList<>();
        if (execution.failure == null && Strictness.hasStrictRunner(classes.classOf(tests.get(request.test)))) {
            Strictness.refusedByRunner(execution.mocks).stream()
                    .filter(stub -> classes.access.isInTestFile(stub.first))
                    .forEach(stub -> reply.refusedLines.add(stub.second));
        }
        reply.readsLastingState |= classes.loader.isLayered();
        reply.observation = observation(execution);
        reply.poisoned = execution.poisoned || isInDoubt && !execution.stopped.isEmpty();
        return reply;
    }

    /**
     * Returns whether it was to learn, and cannot. Candidates and faults may have changed a bean, and what the test does
     * with that is not its own doing.
     */
    private boolean setGuard(boolean learns) {
        boolean isInDoubt = learns && classes.loader.hasUsedContext();
        if (learns && !isInDoubt) {
            Guard.learn();
        } else {
            Guard.enforce();
            classes.loader.noteCandidates();
        }
        return isInDoubt;
    }

    private Execution execution(Program program, Request.Run request) {
        Recorder recorder = new Recorder(context, request.patience, request.detail);
        return new Execution(
                classes,
                listener -> tests.forEach(test -> classes.run(test, listener)),
                new Watchdog(recorder, request.patience, request.limit),
                recorder,
                new Candidate(program, variables, recorder));
    }

    /** Also tidies up for the next run. */
    private Observation observation(Execution execution) {
        Thread.currentThread().setContextClassLoader(classes.loader);
        Observation observation = execution.recorder.observation();
        observation.failure = execution.failure;
        observation.stopped = execution.stopped;
        observation.store = execution.store;
        observation.uninstrumented = classes.loader.uninstrumented();
        observation.strictRunner = Strictness.hasStrictRunner(classes.classOf(tests.get(0)));
        // A mock that the first run made may sit in a static field.
        if (execution.recorder.audit == null) {
            execution.recorder.restore(classes.hasRun() ? execution.mocks : Set.of());
        }
        classes.retire(execution.mocks);
        Thread.currentThread().setContextClassLoader(ClassLoader.getSystemClassLoader());
        observation.micros = (System.nanoTime() - execution.start) / 1_000;
        if (execution.failure != null
                && ExceptionInInitializerError.class.getName().equals(execution.failure.className)) {
            reload();
        }
        return observation;
    }

    private void reload() {
        long longestRun = context.longestRun;
        close();
        load();
        context.longestRun = longestRun;
    }

    @Override
    public void close() {
        classes.close();
    }

    private void load() {
        classes = new TestClasses(setUp, true);
        ProjectLoader loader = classes.loader;
        Vocabulary vocabulary = new Vocabulary(loader::classFiles, setUp.resources);
        context = new TestContext(
                loader, classes.access, () -> new Taints(vocabulary, loader.taints(), loader.isLayered()));
        variables = new Variables(setUp.variables);
    }
}
