package dev.stubcoder.harness.frameworks;

import java.lang.reflect.Method;
import java.util.Optional;
import java.util.regex.Pattern;
import org.junit.runner.Description;
import org.junit.runner.JUnitCore;
import org.junit.runner.Request;
import org.junit.runner.Runner;
import org.junit.runner.manipulation.Filter;
import org.junit.runner.manipulation.NoTestsRemainException;
import org.junit.runner.notification.Failure;
import org.junit.runner.notification.RunListener;

/** JUnit 4, with the class's own runner and rules. Without a method it runs the whole class. */
final class JUnit4 implements Framework {
    /** These keep nothing from one run for the next. Others may, as one that makes its rows of parameters does. */
    private static final Pattern REUSABLE = Pattern.compile(
            "org\\.junit\\.runners\\.(JUnit4|BlockJUnit4ClassRunner)|org\\.mockito\\..*\\.MockitoJUnitRunner(\\$Strict|\\$Silent)?");

    private final Class<?> type;
    private final Method method;
    private Runner reusable;

    JUnit4(Class<?> type, Method method) {
        this.type = type;
        this.method = method;
    }

    @Override
    public void run(Listener listener) {
        JUnitCore core = new JUnitCore();
        core.addListener(new RunListener() {
            private boolean ended;

            @Override
            public void testStarted(Description test) {
                ended = false;
            }

            @Override
            public void testFailure(Failure failure) {
                ended = true;
                listener.failed(failure.getException());
            }

            @Override
            public void testAssumptionFailure(Failure failure) {
                ended = true;
                listener.skipped("an assumption failed: " + failure.getMessage());
            }

            @Override
            public void testIgnored(Description test) {
                listener.skipped("it is marked @Ignore");
            }

            @Override
            public void testFinished(Description test) {
                if (!ended) {
                    listener.passed();
                }
            }
        });
        Optional.ofNullable(reusable).or(this::newRunner).map(Request::runner).ifPresent(core::run);
    }

    @Override
    public Class<?> wholeClass() {
        return type;
    }

    @Override
    public void runClass(ClassRun run) {
        JUnitCore core = new JUnitCore();
        core.addListener(new RunListener() {
            private Description aborted;

            @Override
            public void testFailure(Failure failure) {
                Description test = failure.getDescription();
                if (test.getMethodName() == null) {
                    run.classFailed(type.getName(), failure.getException());
                } else {
                    ended(test, failure.getException());
                }
            }

            @Override
            public void testAssumptionFailure(Failure failure) {
                aborted = failure.getDescription();
            }

            @Override
            public void testFinished(Description test) {
                if (!test.equals(aborted)) {
                    ended(test, null);
                }
            }

            /** A runner may add a row's number or its parameters to the method's name. */
            private void ended(Description test, Throwable failure) {
                run.ended(
                        test.getClassName(),
                        String.valueOf(test.getMethodName()).split("[\\[(]")[0],
                        failure);
            }
        });
        core.run(type);
    }

    /** There is none for a method that the class's runner passes over, as that of a TestCase does with a mere mark. */
    private Optional<Runner> newRunner() {
        Runner runner = Request.aClass(type).getRunner();
        try {
            (method == null ? Filter.ALL : named(method.getName())).apply(runner);
        } catch (NoTestsRemainException passedOver) {
            return Optional.empty();
        }
        reusable = REUSABLE.matcher(runner.getClass().getName()).matches() ? runner : null;
        return Optional.of(runner);
    }

    private static Filter named(String method) {
        return new Filter() {
            @Override
            public boolean shouldRun(Description test) {
                String name = test.getMethodName();
                return name == null
                        || name.equals(method)
                        || name.startsWith(method + "[")
                        || name.startsWith(method + "(");
            }

            @Override
            public String describe() {
                return method;
            }
        };
    }
}
