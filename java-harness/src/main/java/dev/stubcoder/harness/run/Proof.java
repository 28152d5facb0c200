package dev.stubcoder.harness.run;

import dev.stubcoder.harness.failures.Failures;
import dev.stubcoder.harness.frameworks.ClassRun;
import dev.stubcoder.harness.frameworks.Framework;
import dev.stubcoder.harness.guard.Guard;
import dev.stubcoder.harness.mockito.Strictness;
import dev.stubcoder.harness.protocol.Failure;
import dev.stubcoder.harness.protocol.FailureKind;
import dev.stubcoder.harness.protocol.Pair;
import dev.stubcoder.harness.protocol.Reply;
import dev.stubcoder.harness.protocol.Request;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Runs compiled tests as they are: uninstrumented, from clean static state, under their own runner. */
public final class Proof {
    private final TestClasses classes;
    private final long limit;
    private boolean poisoned;

    private Proof(TestClasses classes, long limit) {
        this.classes = classes;
        this.limit = limit;
    }

    /** Runs the request's tests in turn. A test that is named twice runs twice on the same classes. */
    public static Reply.Proven run(Request.Prove request) throws InterruptedException, ExecutionException {
        if (request.learn || !GuardSettings.areApplied(request)) {
            GuardSettings.apply(request);
        }
        if (request.learn) {
            Guard.learn();
        } else {
            Guard.enforce();
        }
        try (TestClasses classes = new TestClasses(request, false)) {
            if (request.inClass) {
                return new Proof(classes, request.limit * request.tests.size()).inClass(request.tests);
            }
            Proof proof = new Proof(classes, request.limit);
            List<Reply.TestResult> results = new ArrayList<>();
            for (String test : request.tests) {
                if (!proof.poisoned) {
                    results.add(proof.result(test, request.wholeClass));
                }
            }
            return new Reply.Proven(results, proof.poisoned);
        } finally {
            Guard.enforce();
        }
    }

    /** Runs the classes of the tests as a build would. After their results come the failures of all else that ran. */
    private Reply.Proven inClass(List<String> tests) throws InterruptedException, ExecutionException {
        ClassRun run = new ClassRun();
        Execution execution =
                execute(listener -> tests.forEach(test -> run.include(classes.classOf(test), methodOf(test))));
        Failures reader = new Failures(classes.access, classes.loader::isProduction, null);
        Map<String, Failure> failures = new TreeMap<>();
        run.failures().forEach((test, thrown) -> failures.put(test, reader.describe(thrown)));
        classes.retire(execution.mocks);
        if (execution.failure.kind != FailureKind.NOT_FOUND) {
            failures.put(tests.get(0).substring(0, tests.get(0).indexOf('#')), execution.failure);
        }
        List<Reply.TestResult> results = new ArrayList<>();
        List<String> names = tests.stream()
                .map(test -> test.substring(0, test.lastIndexOf('/')))
                .collect(Collectors.toList());
        for (String name : names) {
            Failure failure = run.hasEnded(name)
                    ? failures.get(name)
                    : Failure.of(FailureKind.SKIPPED, "it does not run in its class");
            results.add(new Reply.TestResult(failure, List.of()));
        }
        failures.keySet().removeAll(names);
        failures.forEach((name, failure) -> results.add(new Reply.TestResult(name, failure)));
        return new Reply.Proven(results, poisoned);
    }

    private static String methodOf(String test) {
        return test.substring(test.indexOf('#') + 1, test.lastIndexOf('/'));
    }

    private Reply.TestResult result(String test, boolean wholeClass) throws InterruptedException, ExecutionException {
        Execution execution = execute(
                wholeClass
                        ? listener ->
                                Framework.ofWholeClass(classes.classOf(test)).run(listener)
                        : listener -> classes.run(test, listener));
        List<Pair<String, Integer>> unused = List.of();
        if (wholeClass) {
            unused = Strictness.refusedIn(execution.failure);
        } else if (execution.failure == null && Strictness.hasStrictRunner(classes.classOf(test))) {
            unused = Strictness.refusedByRunner(execution.mocks);
        }
        classes.retire(execution.mocks);
        List<Integer> lines = new ArrayList<>();
        unused.forEach(stub -> lines.add(classes.access.isInTestFile(stub.first) ? stub.second : 0));
        return new Reply.TestResult(execution.failure, lines);
    }

    private Execution execute(Consumer<Framework.Listener> tests) throws InterruptedException, ExecutionException {
        Execution execution = new Execution(classes, tests, new Watchdog(null, 1, limit), null, null);
        ExecutionThread.runAlone(execution);
        poisoned |= execution.poisoned;
        return execution;
    }
}
