package dev.stubcoder.harness.observe;

import dev.stubcoder.harness.failures.Crashes;
import dev.stubcoder.harness.guard.Callers;
import dev.stubcoder.harness.instrument.ProbeSite;
import dev.stubcoder.harness.mockito.Mocks;
import dev.stubcoder.harness.observe.Snapshots.Size;
import dev.stubcoder.harness.protocol.Act;
import dev.stubcoder.harness.protocol.Pair;
import dev.stubcoder.harness.protocol.Place;
import dev.stubcoder.harness.protocol.Value;
import dev.stubcoder.harness.types.Untrusted;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;

/** Runs the act of a test that has no oracles yet, and describes all that an oracle could check after it. */
public final class ActLog {
    private static final int FRAMES = 8;

    private final Recorder recorder;
    private volatile boolean hasBegun;
    private volatile boolean hasCodeMadeThread;
    private int callsBefore;
    private List<Pair<Integer, Value>> objectsBefore = List.of();
    private Act act;

    ActLog(Recorder recorder) {
        this.recorder = recorder;
    }

    /** An exception that the code means to throw is a result. A crash fails the run. */
    public void perform(Callable<?> code) throws Exception {
        hasBegun = true;
        callsBefore = recorder.calls.arguments().size();
        if (recorder.faults.isListing()) {
            unobserved(() -> objectsBefore = objects());
        }
        try {
            describe(code.call(), null);
        } catch (Exception thrown) {
            if (!Crashes.isDeliberate(thrown, recorder.context.loader) && !isRethrown(thrown)) {
                throw thrown;
            }
            describe(thrown, thrown);
        }
    }

    /** A stub threw it, and a handler has run since. */
    private boolean isRethrown(Exception thrown) {
        return recorder.calls.hasThrown(thrown) && recorder.blocksReached().anyMatch(ProbeSite::startsCatchClause);
    }

    /** A test framework makes threads too, as for its time limits. */
    void noteNewThread() {
        if (!hasCodeMadeThread && !Callers.productionLines().isEmpty()) {
            hasCodeMadeThread = true;
        }
    }

    boolean hasBegun() {
        return hasBegun;
    }

    /** Null if there was no such act, or if it crashed. */
    Act entry() {
        return act;
    }

    private void describe(Object result, Exception thrown) {
        unobserved(() -> {
            Act seen = new Act();
            seen.result = snapshot(result);
            seen.hasThrown = thrown != null;
            seen.message = thrown == null ? null : snapshot(Untrusted.read(thrown::getMessage, null));
            seen.stack = thrown == null ? null : placesOf(thrown);
            seen.callsBefore = callsBefore;
            seen.isAlone = !hasCodeMadeThread;
            seen.arguments = new ArrayList<>();
            for (Object[] arguments : recorder.calls.arguments()) {
                seen.arguments.add(Arrays.stream(arguments).map(this::snapshot).collect(Collectors.toList()));
            }
            seen.objects = objects();
            seen.objectsBefore = objectsBefore;
            act = seen;
        });
    }

    private static List<Place> placesOf(Exception thrown) {
        return Arrays.stream(thrown.getStackTrace())
                .limit(FRAMES)
                .filter(it -> it.getLineNumber() > 0)
                .map(it -> new Place(Place.fileOf(it.getClassName(), it.getFileName()), it.getLineNumber()))
                .collect(Collectors.toList());
    }

    /** The getters that are read here are no part of what the test runs. */
    private void unobserved(Runnable reading) {
        recorder.calls.beginProgram();
        try {
            reading.run();
        } finally {
            recorder.calls.endStubbing();
        }
    }

    private List<Pair<Integer, Value>> objects() {
        List<Pair<Integer, Value>> objects = new ArrayList<>();
        recorder.definitions().forEach((object, variable) -> {
            if (object != null && !Mocks.isMock(object)) {
                objects.add(new Pair<>(variable, snapshot(object)));
            }
        });
        objects.sort(Comparator.comparing(pair -> pair.first));
        return objects;
    }

    private Value snapshot(Object value) {
        return recorder.snapshots.of(new Operand(value, null), Size.CHECKED);
    }
}
