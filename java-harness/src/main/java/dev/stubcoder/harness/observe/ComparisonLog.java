package dev.stubcoder.harness.observe;

import com.google.gson.JsonObject;
import dev.stubcoder.harness.instrument.ProbeSite;
import dev.stubcoder.harness.observe.Snapshots.Detail;
import dev.stubcoder.harness.wire.Json;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntSupplier;
import java.util.function.Predicate;

/** The first few comparisons of each site after the run's first call on a mock. Those on our own values come first. */
public final class ComparisonLog {
    private static final int PER_SITE = 12;
    private static final int UNRELATED = 200;
    private static final int IN_ALL = 500;
    private static final int CASES = 24;

    private final Snapshots snapshots;
    private final IntSupplier calls;
    private final Predicate<Object> isOurs;
    private final Map<Integer, Integer> counts = new ConcurrentHashMap<>();
    /** Each with the number of calls on mocks before its first time. */
    private final Map<JsonObject, Integer> entries = new LinkedHashMap<>();

    private volatile int size;

    ComparisonLog(Snapshots snapshots, IntSupplier calls, Predicate<Object> isOurs) {
        this.snapshots = snapshots;
        this.calls = calls;
        this.isOurs = isOurs;
    }

    boolean wants(int site) {
        return calls.getAsInt() > 0 && size < IN_ALL && counts.getOrDefault(site, 0) < PER_SITE;
    }

    public void compare(Object left, Object right, int index) {
        if (!admit(index)) {
            return;
        }
        ProbeSite site = ProbeSite.at(index);
        if (!site.name.equals("contains") || left instanceof String) {
            add(site, site.name, left, right);
        } else if (left != null && Snapshots.isPlainContainer(left)) {
            lookUp(site, left, right);
        }
    }

    public void select(Object value, int index) {
        if (admit(index)) {
            ProbeSite site = ProbeSite.at(index);
            site.values.stream().limit(CASES).forEach(option -> add(site, "equal", value, option));
        }
    }

    void instance(Object value, int index) {
        if (admit(index)) {
            ProbeSite site = ProbeSite.at(index);
            JsonObject type = Json.object("shape", Json.object("literal", Json.object("class", site.name)));
            add(site, "instanceOf", snapshots.of(value, Detail.BRIEF), type);
        }
    }

    void add(ProbeSite site, String test, Object left, Object right) {
        if (size < UNRELATED || isOurs.test(left) || isOurs.test(right)) {
            add(site, test, snapshots.of(left, Detail.BRIEF), snapshots.of(right, Detail.BRIEF));
        }
    }

    synchronized List<JsonObject> entries() {
        entries.forEach((entry, after) -> entry.addProperty("after", after));
        return new ArrayList<>(entries.keySet());
    }

    /** Programs look up far more than they compare, so only look-ups that our values could change are kept. */
    private void lookUp(ProbeSite site, Object container, Object key) {
        Collection<?> keys = container instanceof Map ? ((Map<?, ?>) container).keySet() : (Collection<?>) container;
        List<Object> some = new ArrayList<>();
        try {
            keys.stream().limit(CASES / 2).forEach(some::add);
        } catch (RuntimeException changedMeanwhile) {
            return;
        }
        boolean isOurKey = key == null || isOurs.test(key);
        some.stream()
                .filter(present -> isOurKey || isOurs.test(present))
                .forEach(present -> add(site, "equal", key, present));
        if (some.isEmpty()) {
            add(site, "contains", container, key);
        }
    }

    private boolean admit(int index) {
        return wants(index) && !Snapshots.isTaking() && counts.merge(index, 1, Integer::sum) <= PER_SITE;
    }

    private synchronized void add(ProbeSite site, String test, JsonObject left, JsonObject right) {
        entries.putIfAbsent(Json.object("id", site.id, "test", test, "left", left, "right", right), calls.getAsInt());
        size = entries.size();
    }
}
