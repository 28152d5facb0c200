package dev.stubcoder.harness.hook;

import dev.stubcoder.harness.instrument.ProbeSite;
import dev.stubcoder.harness.observe.Recorder;

/** What instrumented code calls. The last parameter is the index of a {@link ProbeSite}. */
public final class Probe {
    private Probe() {}

    public static void block(int site) {
        Recorder recorder = Recorder.current();
        if (recorder != null) {
            recorder.block(site);
        }
    }

    /** A method of a test class begins, on this instance. */
    public static void entered(Object test, int site) {
        Recorder recorder = Recorder.listening();
        if (recorder != null && recorder.audit != null) {
            recorder.audit.watchFieldsOf(test);
        }
    }

    public static void read(Object receiver, int site) {
        Recorder recorder = Recorder.listening();
        if (recorder != null) {
            recorder.read(receiver, site);
        }
    }

    public static void compare(int left, int right, int site) {
        if (Recorder.wants(site)) {
            compare((Object) left, (Object) right, site);
        }
    }

    public static void compare(float left, float right, int site) {
        compare((Object) left, (Object) right, site);
    }

    public static long compareReversed(long right, long left, int site) {
        compare((Object) left, (Object) right, site);
        return right;
    }

    public static double compareReversed(double right, double left, int site) {
        compare((Object) left, (Object) right, site);
        return right;
    }

    public static void compare(Object left, Object right, int site) {
        Recorder recorder = Recorder.listeningHere();
        if (recorder != null) {
            recorder.comparisons.compare(left, right, site);
        }
    }

    public static void same(Object left, Object right, int site) {
        if (left instanceof Enum || right instanceof Enum || left instanceof Class || right instanceof Class) {
            compare(left, right, site);
        }
    }

    public static void select(int value, int site) {
        select((Object) value, site);
    }

    public static void select(Object value, int site) {
        Recorder recorder = Recorder.listeningHere();
        if (recorder != null) {
            recorder.comparisons.select(value, site);
        }
    }

    public static void instance(Object value, int site) {
        Recorder recorder = Recorder.listeningHere();
        if (recorder != null) {
            recorder.instance(value, site);
        }
    }

    public static void joining(Object future, int site) {
        Recorder recorder = Recorder.listening();
        if (recorder != null) {
            recorder.joining(future);
        }
    }

    public static void clock(int site) {
        Recorder recorder = Recorder.current();
        if (recorder != null) {
            recorder.noteClock();
        }
    }

    public static void chance(int site) {
        Recorder recorder = Recorder.listeningHere();
        if (recorder != null) {
            recorder.noteChance();
        }
    }

    public static void scopedMock(int site) {
        Recorder recorder = Recorder.current();
        if (recorder != null) {
            recorder.noteScopedMock();
        }
    }

    public static void operands(Object[] operands, int site) {
        Recorder recorder = Recorder.listening();
        if (recorder != null) {
            recorder.oracles.enter(operands, site);
        }
    }

    public static void returned(int site) {
        Recorder recorder = Recorder.listening();
        if (recorder != null) {
            recorder.oracles.leave(ProbeSite.at(site));
        }
    }

    /** A link of a chain of checks, such as {@code extracting}, has given the object that makes the next ones. */
    public static void navigated(Object assertion, int site) {
        Recorder recorder = Recorder.listening();
        if (recorder != null) {
            recorder.oracles.navigated(assertion);
        }
    }

    /** The next call on this mock, or on any if it is null, is what a verification wants. */
    public static void verifying(Object mock, int site) {
        Recorder recorder = Recorder.listening();
        if (recorder != null) {
            recorder.calls.expectVerification(mock, ProbeSite.at(site));
        }
    }

    /** The next call on this mock is being stubbed. */
    public static void stubbing(Object mock, int site) {
        Recorder recorder = Recorder.listening();
        if (recorder != null) {
            recorder.calls.expectStubbing(mock);
        }
    }

    /** The last call on a mock was being stubbed. */
    public static void stubbed(int site) {
        Recorder recorder = Recorder.listening();
        if (recorder != null) {
            recorder.calls.retract();
        }
    }
}
