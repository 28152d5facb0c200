package dev.stubcoder.harness.mockito;

import dev.stubcoder.harness.protocol.Failure;
import dev.stubcoder.harness.protocol.FailureKind;
import dev.stubcoder.harness.protocol.Pair;
import dev.stubcoder.harness.types.Reflection;
import java.lang.annotation.Annotation;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.mockito.Mockito;
import org.mockito.stubbing.Stubbing;

/** All that the harness knows of Mockito's strict stubs. It reports facts, and the server decides what follows. */
public final class Strictness {
    private static final String RUNNER = "org.mockito.junit.MockitoJUnitRunner";
    private static final Pattern LOCATION = Pattern.compile("at (\\S+)\\.[^.(]+\\([^:)]*:(\\d+)\\)");
    private static final Map<String, FailureKind> COMPLAINTS = Map.of(
            "org.mockito.exceptions.misusing.UnnecessaryStubbingException", FailureKind.UNUSED_STUB,
            "org.mockito.exceptions.misusing.PotentialStubbingProblem", FailureKind.ARGUMENT_MISMATCH);

    private static final ClassValue<Boolean> HAS_STRICT_RUNNER = new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> test) {
            for (Annotation annotation : test.getAnnotations()) {
                if (annotation.annotationType().getName().equals("org.junit.runner.RunWith")) {
                    return isStrictRunner((Class<?>) Reflection.call(annotation, "value"));
                }
            }
            return false;
        }
    };

    private Strictness() {}

    /** Whether the mock refuses a call that differs in its arguments from a stub that is still unused. */
    public static boolean refusesOtherArguments(Object mock) {
        Object listeners = Reflection.call(Mocks.settings(mock), "getStubbingLookupListeners");
        boolean strict = false;
        for (Object listener : listeners instanceof List ? (List<?>) listeners : List.of()) {
            strict |= "STRICT_STUBS".equals(String.valueOf(Reflection.field(listener, "currentStrictness")));
        }
        return strict && !isLenient(Mocks.settings(mock));
    }

    /** Whether JUnit 4 runs it with the strict runner, which looks for unused stubs only if no test is filtered out. */
    public static boolean hasStrictRunner(Class<?> test) {
        return HAS_STRICT_RUNNER.get(test);
    }

    /** The kind of failure, if the exception is a complaint of strict stubs; else null. */
    public static FailureKind complaintIn(Throwable thrown) {
        return COMPLAINTS.get(thrown.getClass().getName());
    }

    /** The stubbings that no call used and that are not lenient. */
    public static List<Stubbing> unusedStubbings(Object mock) {
        List<Stubbing> unused = stubbings(mock);
        unused.removeIf(stubbing -> !isUnused(stubbing, mock));
        return unused;
    }

    /** The class and line of each stub that the strict runner would refuse. It accepts a line on which any was used. */
    public static List<Pair<String, Integer>> refusedByRunner(Collection<Object> mocks) {
        Set<String> refused = new LinkedHashSet<>();
        Set<String> accepted = new HashSet<>();
        for (Object mock : List.copyOf(mocks)) {
            for (Stubbing stubbing : stubbings(mock)) {
                (isUnused(stubbing, mock) ? refused : accepted)
                        .add(stubbing.getInvocation().getLocation().toString());
            }
        }
        refused.removeAll(accepted);
        return locationsIn(String.join("\n", refused));
    }

    /** The class and line of each stub that a failure, which may be null, calls unused. */
    public static List<Pair<String, Integer>> refusedIn(Failure failure) {
        return failure != null && failure.kind == FailureKind.UNUSED_STUB ? locationsIn(failure.message) : List.of();
    }

    /**
     * Hides the newest stubbing from the checks of strict stubs, which a lenient one would change in other ways. The
     * {@code when} form also uses the stubs that it overrides, by calling them.
     */
    public static void markNewestUsed(Object mock, boolean alsoOverridden) {
        List<?> stubbed = Mocks.stubbed(mock);
        for (Object each : stubbed) {
            Stubbing newest = (Stubbing) stubbed.get(0);
            if (each == newest
                    || alsoOverridden
                            && ((Stubbing) each)
                                    .getInvocation()
                                    .getMethod()
                                    .equals(newest.getInvocation().getMethod())) {
                Reflection.call(each, "markStubUsed", newest.getInvocation());
            }
        }
    }

    /** Mockito gives a location only as text. */
    public static List<Pair<String, Integer>> locationsIn(String text) {
        return LOCATION.matcher(text)
                .results()
                .map(found -> new Pair<>(found.group(1), Integer.valueOf(found.group(2))))
                .collect(Collectors.toList());
    }

    /** None for a static mock, or for one that a tear-down has cleared. */
    public static List<Stubbing> stubbings(Object mock) {
        return new ArrayList<>(Mocks.isMock(mock) ? Mockito.mockingDetails(mock).getStubbings() : List.of());
    }

    private static boolean isUnused(Stubbing stubbing, Object mock) {
        return !stubbing.wasUsed() && !isLenient(stubbing) && !isLenient(Mocks.settings(mock));
    }

    /** Of a stubbing, or of a mock's settings. */
    private static boolean isLenient(Object subject) {
        return Boolean.TRUE.equals(Reflection.call(subject, "isLenient"))
                || "LENIENT".equals(String.valueOf(Reflection.call(subject, "getStrictness")));
    }

    private static boolean isStrictRunner(Class<?> runner) {
        return runner != null
                && !runner.getName().endsWith("MockitoJUnitRunner$Silent")
                && (runner.getName().equals(RUNNER) || isStrictRunner(runner.getSuperclass()));
    }
}
