package dev.stubcoder.harness.run;

import dev.stubcoder.harness.mockito.Mocks;
import java.lang.annotation.Annotation;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.mockito.stubbing.Stubbing;

/** Mockito's strict runner for JUnit 4, which looks for unused stubs only when no test is filtered out. */
final class StrictRunner {
    private static final String RUNNER = "org.mockito.junit.MockitoJUnitRunner";

    private static final ClassValue<Boolean> RUNS = new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> test) {
            for (Annotation annotation : test.getAnnotations()) {
                if (annotation.annotationType().getName().equals("org.junit.runner.RunWith")) {
                    return isStrict((Class<?>) Mocks.call(annotation, "value"));
                }
            }
            return false;
        }
    };

    private StrictRunner() {}

    static boolean runs(Class<?> test) {
        return RUNS.get(test);
    }

    /** Where the stubs are that it would refuse. It forgives a line on which any stubbing was used. */
    static Set<String> refusedLocations(Collection<Object> mocks) {
        Set<String> refused = new LinkedHashSet<>();
        Set<String> forgiven = new HashSet<>();
        for (Object mock : List.copyOf(mocks)) {
            for (Stubbing stubbing : Mocks.isMock(mock) ? Mocks.stubbings(mock) : List.<Stubbing>of()) {
                (Mocks.isUnused(stubbing, mock) ? refused : forgiven)
                        .add(stubbing.getInvocation().getLocation().toString());
            }
        }
        refused.removeAll(forgiven);
        return refused;
    }

    private static boolean isStrict(Class<?> runner) {
        return runner != null
                && !runner.getName().endsWith("MockitoJUnitRunner$Silent")
                && (runner.getName().equals(RUNNER) || isStrict(runner.getSuperclass()));
    }
}
