package dev.stubcoder.probe;

import java.util.function.BooleanSupplier;
import org.junit.runner.Description;
import org.junit.runner.JUnitCore;
import org.junit.runner.Request;
import org.junit.runner.Result;
import org.junit.runner.manipulation.Filter;

/** Whether a test passes under JUnit 4, in every row if it has parameters. */
final class JUnit4Run extends Filter implements BooleanSupplier {
    private final Class<?> type;
    private final String name;

    JUnit4Run(Class<?> type, String name) {
        this.type = type;
        this.name = name;
    }

    @Override
    public boolean getAsBoolean() {
        Result result = new JUnitCore().run(Request.aClass(type).filterWith(this));
        result.getFailures().forEach(failure -> failure.getException().printStackTrace());
        return result.getRunCount() > 0 && result.wasSuccessful();
    }

    @Override
    public boolean shouldRun(Description description) {
        String method = description.getMethodName();
        return method == null
                ? description.getChildren().stream().anyMatch(this::shouldRun)
                : method.equals(name) || method.startsWith(name + "[");
    }

    @Override
    public String describe() {
        return name;
    }
}
