package dev.stubcoder.harness.observe;

import dev.stubcoder.harness.instrument.ProbeSite;
import dev.stubcoder.harness.mockito.Mocks;
import dev.stubcoder.harness.observe.Snapshots.Size;
import dev.stubcoder.harness.protocol.Comparison;
import dev.stubcoder.harness.protocol.JavaType;
import dev.stubcoder.harness.protocol.Literal;
import dev.stubcoder.harness.protocol.Relation;
import dev.stubcoder.harness.protocol.Shape;
import dev.stubcoder.harness.protocol.Value;
import dev.stubcoder.harness.taint.Taint;
import dev.stubcoder.harness.taint.Taints;
import dev.stubcoder.harness.trace.Inspection;
import dev.stubcoder.harness.trace.Origin;
import dev.stubcoder.harness.trace.Tracer;
import dev.stubcoder.harness.types.Access;
import dev.stubcoder.harness.types.Untrusted;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * The first few comparisons of each site after the run's first call on a mock. Those of traced values come first. A run
 * that is not traced keeps only those of numbers, which give evolution its branch distance.
 */
public final class ComparisonLog {
    private static final int PER_SITE = 12;
    private static final int UNRELATED = 200;
    private static final int IN_ALL = 500;
    private static final int CASES = 24;
    private static final int TESTS_PER_SITE = 3;

    private final Snapshots snapshots;
    private final Access access;
    private final IntSupplier calls;
    private final Tracer tracer;
    private final Taints taints;
    private final Map<Integer, Integer> counts = new ConcurrentHashMap<>();
    /** Each as it was made the first time. */
    private final List<Comparison> entries = new ArrayList<>();

    /** The position of each entry, by its site and its operands. */
    private final Map<List<Object>, Integer> positions = new HashMap<>();

    /** The positions of those that were made since the last branch. */
    private volatile List<Integer> latest = List.of();

    private volatile int size;

    ComparisonLog(Snapshots snapshots, Access access, IntSupplier calls, Tracer tracer, Taints taints) {
        this.taints = taints;
        this.snapshots = snapshots;
        this.access = access;
        this.calls = calls;
        this.tracer = tracer;
    }

    boolean wants(int site) {
        return calls.getAsInt() > 0 && size < IN_ALL && counts.getOrDefault(site, 0) < PER_SITE;
    }

    public void compare(Object left, Object right, int index) {
        if (!admit(index)) {
            return;
        }
        ProbeSite site = ProbeSite.at(index);
        Relation relation = Relation.valueOf(site.name);
        Operand first = new Operand(left, tracer.ofOperand(left, 0), taints.ofOperand(left, 0));
        Operand second = new Operand(right, tracer.ofOperand(right, 1), taints.ofOperand(right, 1));
        if (relation == Relation.MEMBER || relation == Relation.CONTAINS && mayBeDocument(left, site)) {
            member(site, left, second);
        }
        if (relation != Relation.CONTAINS && relation != Relation.MEMBER || left instanceof String) {
            add(site, relation, first, second);
        } else if (left != null && tracer.isEnabled() && Inspection.isPlainContainer(left)) {
            lookUp(site, first, second);
        }
    }

    public void select(Object value, int index) {
        if (admit(index)) {
            ProbeSite site = ProbeSite.at(index);
            Operand selector = new Operand(value, tracer.ofOperand(value, 0), taints.ofOperand(value, 0));
            List<Object> cases = value instanceof Enum
                    ? Arrays.asList(
                            (Object[]) ((Enum<?>) value).getDeclaringClass().getEnumConstants())
                    : site.values;
            cases.stream()
                    .limit(CASES)
                    .forEach(option -> add(site, Relation.EQUAL, selector, new Operand(option, null, Taint.NONE)));
        }
    }

    /** A branch on whether a traced value is null, false or zero. */
    void test(Origin origin, int index) {
        if (counts.getOrDefault(index, 0) < TESTS_PER_SITE && size < UNRELATED && admit(index)) {
            Object value = origin.value;
            ProbeSite site = ProbeSite.at(index);
            Object neutral = site.values.isEmpty() ? null : value instanceof Boolean ? (Object) false : (Object) 0;
            add(site, Relation.EQUAL, new Operand(value, origin), new Operand(neutral, null));
        }
    }

    void instance(Operand operand, int index) {
        if (admit(index)) {
            ProbeSite site = ProbeSite.at(index);
            Value type = new Value(
                    new Shape.Constant(new Literal.ClassLiteral(JavaType.parse(site.name))), null, null, null);
            add(site.id, Relation.INSTANCE_OF, snapshot(operand), type);
        }
    }

    void add(ProbeSite site, Relation test, Operand left, Operand right) {
        boolean isKept = tracer.isEnabled()
                ? size < UNRELATED || left.origin != null || right.origin != null
                : left.value instanceof Number || left.value instanceof Character;
        if (isKept) {
            add(site.id, test, snapshot(left), snapshot(right));
        }
    }

    /** Mockito compared an argument with that of a stub. {@code id} stands for the parameter. */
    void missedStub(int id, Operand argument, Object stubbed) {
        if (size < UNRELATED && argument.hasAnswer()) {
            add(id, Relation.EQUAL, snapshot(argument), snapshot(new Operand(stubbed, null)));
        }
    }

    /** An oracle wanted this text, in which times may stand that the code formats. */
    void expectedText(int id, String text) {
        tracer.formattedTimes.compareWith(
                text,
                (time, due) -> add(
                        id,
                        Relation.EQUAL,
                        snapshot(new Operand(time.value, time)),
                        snapshot(new Operand(due, null, Taint.NONE))));
    }

    synchronized List<Comparison> entries() {
        return new ArrayList<>(entries);
    }

    /** The positions of the comparisons since this was last asked, which are those that decide the next branch. */
    List<Integer> takeLatest() {
        List<Integer> taken = latest;
        if (!taken.isEmpty()) {
            latest = List.of();
        }
        return taken;
    }

    /** JSON parsers keep the order of an object's keys. A map that the test reads may be the code's copy of one. */
    private boolean mayBeDocument(Object value, ProbeSite site) {
        return value instanceof LinkedHashMap
                || value instanceof Map
                        && (value.getClass().getName().endsWith(".LinkedTreeMap")
                                || access.isInTestFile(site.owner)
                                        && value.getClass().getClassLoader() == null);
    }

    private void member(ProbeSite site, Object holder, Operand key) {
        if (!tracer.isEnabled() || holder == null || !(key.value instanceof String) || Mocks.isMock(holder)) {
            return;
        }
        boolean isNode = site.name.equals(Relation.MEMBER.name());
        Object shown = inspect(() -> isNode ? holder.toString() : first(((Map<?, ?>) holder).keySet(), CASES));
        if (shown != null && (isNode || ((List<?>) shown).size() < CASES)) {
            add(site, Relation.MEMBER, new Operand(shown, null), new Operand(key.value, null, key.taint));
        }
    }

    /** Programs look up far more than they compare, so only look-ups that an answer could change are kept. */
    private void lookUp(ProbeSite site, Operand container, Operand key) {
        boolean isMap = container.value instanceof Map;
        List<Object> some = inspect(() ->
                first(isMap ? ((Map<?, ?>) container.value).keySet() : (Collection<?>) container.value, CASES / 2));
        if (some == null) {
            return;
        }
        for (int i = 0; i < some.size(); i++) {
            Origin origin = tracer.ofItem(container.value, container.origin, isMap ? "key" : i, some.get(i));
            Operand present = new Operand(some.get(i), origin, taints.of(some.get(i), container.taint));
            if (key.value == null || key.hasAnswer() || present.hasAnswer()) {
                add(site, Relation.EQUAL, key, present);
            }
        }
        if (some.isEmpty()) {
            add(site, Relation.CONTAINS, container, key);
        }
    }

    /** Null if the reading fails. */
    private static <T> T inspect(Supplier<T> reading) {
        return Untrusted.read(() -> Inspection.during(reading), null);
    }

    private static List<Object> first(Collection<?> items, int limit) {
        return items.stream().limit(limit).collect(Collectors.toList());
    }

    private Value snapshot(Operand operand) {
        return snapshots.of(operand, Size.BRIEF);
    }

    private boolean admit(int index) {
        return wants(index) && !Inspection.isActive() && counts.merge(index, 1, Integer::sum) <= PER_SITE;
    }

    private synchronized void add(int id, Relation test, Value left, Value right) {
        int position = positions.computeIfAbsent(List.of(id, test, left, right), absent -> entries.size());
        if (position == entries.size()) {
            entries.add(new Comparison(id, calls.getAsInt(), test, left, right));
        }
        List<Integer> longer = new ArrayList<>(latest.subList(Math.max(0, latest.size() - CASES), latest.size()));
        longer.add(position);
        latest = longer;
        size = entries.size();
    }
}
