package dev.stubcoder.harness.observe;

import dev.stubcoder.harness.instrument.FaultSite;
import dev.stubcoder.harness.protocol.Branch;
import dev.stubcoder.harness.trace.Inspection;
import dev.stubcoder.harness.trace.Origin;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/**
 * The path of one run: the branches that the production code took, in order. A traced run keeps the first few times
 * that a branch went each way, with what decided it. Any other keeps the first time.
 */
public final class BranchLog {
    private static final int PER_OUTCOME = 4;
    private static final int IN_ALL = 300;

    private final Recorder recorder;
    private final OriginTable origins;
    private final List<Branch> path = new ArrayList<>();

    /** By a site's index in the upper half, and an outcome in the lower. */
    private final Map<Long, Integer> counts = new HashMap<>();

    BranchLog(Recorder recorder, OriginTable origins) {
        this.recorder = recorder;
        this.origins = origins;
    }

    /** The jump or the switch at this {@link FaultSite} has decided on its operands. */
    public void jumped(int site, int outcome) {
        if (admits(site, outcome)) {
            add(site, outcome, recorder.tracer.ofOperands());
        }
    }

    /** A predicate that the code handed to the JDK has decided on an item. */
    public void tested(int site, int outcome, Object item) {
        if (admits(site, outcome)) {
            add(site, outcome, new Origin[] {recorder.tracer.find(item)});
        }
    }

    synchronized List<Branch> entries() {
        return new ArrayList<>(path);
    }

    private boolean admits(int site, int outcome) {
        if (recorder.faults.isPlanted() || Inspection.isActive()) {
            return false;
        }
        if (hasRoomFor(site, outcome) && !recorder.calls.isInProgram()) {
            return true;
        }
        recorder.comparisons.takeLatest();
        return false;
    }

    private synchronized boolean hasRoomFor(int site, int outcome) {
        int most = recorder.tracer.isEnabled() ? PER_OUTCOME : 1;
        return path.size() < IN_ALL && counts.getOrDefault(key(site, outcome), 0) < most;
    }

    private void add(int index, int outcome, Origin[] operands) {
        if (recorder.faults.isInInitialiser()) {
            return;
        }
        FaultSite site = FaultSite.at(index);
        Branch branch = new Branch();
        branch.id = site.id;
        branch.place = site.place;
        branch.outcome = outcome;
        branch.isOnOtherThread = Thread.currentThread() != recorder.testThread();
        List<Integer> comparisons = recorder.comparisons.takeLatest();
        if (recorder.tracer.isEnabled()) {
            branch.comparisons = comparisons;
            branch.operands = Arrays.stream(operands)
                    .map(origin -> origins.idOf(origin, false))
                    .filter(Objects::nonNull)
                    .collect(Collectors.toList());
        }
        synchronized (this) {
            counts.merge(key(index, outcome), 1, Integer::sum);
            path.add(branch);
        }
    }

    private static long key(int site, int outcome) {
        return (long) site << Integer.SIZE | Integer.toUnsignedLong(outcome);
    }
}
