package dev.stubcoder.harness.observe;

import dev.stubcoder.harness.instrument.FaultSite;
import dev.stubcoder.harness.instrument.Reach;
import dev.stubcoder.harness.protocol.Fault;
import dev.stubcoder.harness.trace.Inspection;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/**
 * The fault sites that the body of a test reached, and the one fault that is planted in its run. Neither counts while a
 * class is initialised: that happens in one run only, and its effects stay for all the others.
 */
public final class FaultLog {
    private static final int MAX_FAULTS = 400;
    private static final AtomicInteger INITIALISERS = new AtomicInteger();

    private final Recorder recorder;
    private boolean isListing;
    /** By each site's index, whether its fault would have changed anything. */
    private final Map<Integer, Boolean> reached = new ConcurrentHashMap<>();

    private final List<Integer> order = new ArrayList<>();
    /** How many initialisers had begun when a thread was last seen to be in none. */
    private final Map<Thread, Integer> lastSeenOutside = new ConcurrentHashMap<>();

    /** In an audit: the sites that an initialiser reached, where no fault can be tried. */
    private final Set<Integer> initial = ConcurrentHashMap.newKeySet();

    /** The file in which a probe's act began. Its faults are listed though others have filled the list. */
    private volatile String fileOfAct;

    private volatile Integer planted;
    private volatile boolean hasFired;

    FaultLog(Recorder recorder, boolean isListing) {
        this.recorder = recorder;
        this.isListing = isListing;
    }

    public static void noteInitialiser() {
        INITIALISERS.incrementAndGet();
    }

    /** Null plants none. */
    public void plant(Integer id) {
        planted = id;
    }

    /** An audit lists the faults of an untraced run too. */
    void list() {
        isListing = true;
    }

    /** Whether the planted fault has happened. */
    public boolean hasFired() {
        return hasFired;
    }

    public boolean isListing() {
        return isListing;
    }

    /** Returns whether the site's fault is to happen now. It {@code matters} if that would change anything. */
    public boolean reach(int index, boolean matters) {
        if (isListing && isWanted(FaultSite.at(index))) {
            if (recorder.audit != null && isInInitialiser()) {
                initial.add(index);
            } else if (isNews(index, matters) && isInBody()) {
                add(index, matters);
            }
        }
        Integer id = planted;
        boolean fires = id != null && id == FaultSite.at(index).id && isInBody() && recorder.budget.allowsFault();
        if (fires) {
            hasFired = true;
        }
        return fires;
    }

    boolean isPlanted() {
        return planted != null;
    }

    /** Those that the run reached, in that order, and then those that a run with these blocks could have. */
    synchronized List<Fault> entries(IntStream blocks) {
        List<Fault> faults = new ArrayList<>();
        for (int index : order) {
            FaultSite site = FaultSite.at(index);
            faults.add(new Fault(
                    site.id, site.kind, site.place, reached.get(index) ? Fault.Exposure.LIVE : Fault.Exposure.INERT));
        }
        initial.stream()
                .map(FaultSite::at)
                .forEach(site -> faults.add(new Fault(site.id, site.kind, site.place, Fault.Exposure.INITIAL)));
        Reach.faultsFrom(recorder.audit == null ? blocks : IntStream.empty())
                .filter(index -> !reached.containsKey(index))
                .limit(MAX_FAULTS)
                .mapToObj(FaultSite::at)
                .forEach(site -> faults.add(new Fault(site.id, site.kind, site.place, Fault.Exposure.UNREACHED)));
        return faults;
    }

    private boolean isWanted(FaultSite site) {
        return recorder.audit == null
                ? !FaultSite.isForAuditsOnly(site.kind) || recorder.acts.hasBegun()
                : recorder.audit.lists(site.place.file);
    }

    private boolean isNews(int index, boolean matters) {
        Boolean mattered = reached.get(index);
        String file = FaultSite.at(index).place.file;
        if (fileOfAct == null && recorder.acts.hasBegun() && !recorder.calls.isInProgram()) {
            fileOfAct = file;
        }
        boolean hasRoom = recorder.audit != null || reached.size() < (file.equals(fileOfAct) ? 2 : 1) * MAX_FAULTS;
        return mattered == null ? hasRoom : matters && !mattered;
    }

    private synchronized void add(int index, boolean matters) {
        if (isNews(index, matters) && reached.put(index, matters) == null) {
            order.add(index);
        }
    }

    private boolean isInBody() {
        return Recorder.listeningHere() == recorder && !Inspection.isActive() && !isInInitialiser();
    }

    /** Walking the stack is slow, so it is done again only when another initialiser has begun. */
    boolean isInInitialiser() {
        int begun = INITIALISERS.get();
        Integer seen = lastSeenOutside.get(Thread.currentThread());
        if (seen != null && seen == begun) {
            return false;
        }
        boolean isInside = StackWalker.getInstance()
                .walk(frames -> frames.anyMatch(frame -> frame.getMethodName().equals("<clinit>")));
        if (!isInside) {
            lastSeenOutside.put(Thread.currentThread(), begun);
        }
        return isInside;
    }
}
