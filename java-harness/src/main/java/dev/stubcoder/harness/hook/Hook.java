package dev.stubcoder.harness.hook;

import dev.stubcoder.harness.interpret.Candidate;
import dev.stubcoder.harness.interpret.Deferred;
import dev.stubcoder.harness.observe.Recorder;
import java.util.concurrent.Callable;
import org.mockito.Mockito;

/** What the server writes into the prepared test's source. Outside a run of a candidate it changes nothing. */
public final class Hook {
    private Hook() {}

    /**
     * A site. New stubs are put only at those that {@code lead}. {@code selves} are the test's instances, or classes,
     * innermost first, and {@code names} those of the {@code locals}, with commas between.
     */
    public static void at(int site, boolean leads, Object[] selves, String names, Object[] locals) {
        Candidate candidate = Candidate.current();
        if (candidate != null) {
            candidate.arrive(site, leads, selves, names, locals);
        }
    }

    /** The act of a test whose oracles are still to be found. */
    public static void act(Callable<?> act) {
        try {
            Recorder.current().acts.perform(act);
        } catch (Exception crash) {
            throw Hook.<RuntimeException>unchecked(crash);
        }
    }

    /** As the other, for an act that has no result. */
    public static void act(Procedure act) {
        act(() -> {
            act.run();
            return null;
        });
    }

    /** The mock that gives the arguments of such an act. */
    public static <T> T arguments(Class<T> getters) {
        return Mockito.mock(getters);
    }

    /** Whether a stub of the user's is to run. If so, {@link #kept} follows it. */
    public static boolean keep(int statement) {
        Candidate candidate = Candidate.current();
        return candidate == null || candidate.keep(statement);
    }

    public static void kept() {
        Candidate candidate = Candidate.current();
        if (candidate != null) {
            candidate.kept();
        }
    }

    /** An expression of the user's, to be evaluated if the candidate uses it. */
    public static void offer(int id, Deferred offer) {
        Candidate candidate = Candidate.current();
        if (candidate != null) {
            candidate.offer(id, offer);
        }
    }

    /** The candidate's value for a hole, or else the user's. */
    @SuppressWarnings("unchecked")
    public static <T> T hole(int id, T written) {
        Candidate candidate = Candidate.current();
        return candidate == null ? written : (T) candidate.fill(id, written);
    }

    @SuppressWarnings("unchecked")
    private static <T extends Exception> T unchecked(Exception crash) throws T {
        throw (T) crash;
    }

    public interface Procedure {
        void run() throws Exception;
    }
}
