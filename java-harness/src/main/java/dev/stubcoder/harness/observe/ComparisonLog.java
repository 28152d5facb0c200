package dev.stubcoder.harness.observe;

import com.google.gson.JsonObject;
import dev.stubcoder.harness.instrument.ProbeSite;
import dev.stubcoder.harness.observe.Snapshots.Detail;
import dev.stubcoder.harness.wire.Json;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.LinkedHashMap;
import java.util.function.IntSupplier;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The first few comparisons of each site in one run. */
public final class ComparisonLog {
    private static final int PER_SITE = 12;
    private static final int IN_ALL = 400;
    private static final int CASES = 24;

    private final Snapshots snapshots;
    private final Map<Integer, Integer> counts = new ConcurrentHashMap<>();
    private final IntSupplier calls;
    /** Each with the number of calls on mocks before its first time. */
    private final Map<JsonObject, Integer> entries = new LinkedHashMap<>();

    private volatile boolean full;

    ComparisonLog(Snapshots snapshots, IntSupplier calls) {
 this.calls = calls;
        this.snapshots = snapshots;
    }

    boolean wants(int site) {
        return !full && counts.getOrDefault(site, 0) < PER_SITE;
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
            add(Json.object(
                    "id", site.id, "test", "instanceOf", "left", snapshots.of(value, Detail.BRIEF), "right", type));
        }
    }

    void add(ProbeSite site, String test, Object left, Object right) {
        add(Json.object(
                "id",
                site.id,
                "test",
                test,
                "left",
                snapshots.of(left, Detail.BRIEF),
                "right",
                snapshots.of(right, Detail.BRIEF)));
    }

    synchronized List<JsonObject> entries() {
        List<JsonObject> dated = new ArrayList<>();
        entries.forEach((entry, after) -> {
            dated.add(entry.deepCopy());
            dated.get(dated.size() - 1).addProperty("after", after);
        });
        return dated;
    }

    private void lookUp(ProbeSite site, Object container, Object key) {
        Collection<?> keys = container instanceof Map ? ((Map<?, ?>) container).keySet() : (Collection<?>) container;
        List<Object> some = new ArrayList<>();
        try {
            keys.stream().limit(CASES / 2).forEach(some::add);
        } catch (RuntimeException changedMeanwhile) {
            return;
        }
        some.forEach(present -> add(site, "equal", key, present));
        if (some.isEmpty()) {
            add(site, "contains", container, key);
        }
    }

    private boolean admit(int index) {
        return wants(index) && !Snapshots.isTaking() && counts.merge(index, 1, Integer::sum) <= PER_SITE;
    }

    private synchronized void add(JsonObject entry) {
        entries.putIfAbsent(entry, calls.getAsInt());
        full = entries.size() >= IN_ALL;
    }
}
