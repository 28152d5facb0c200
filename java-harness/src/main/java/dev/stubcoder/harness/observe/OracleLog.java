package dev.stubcoder.harness.observe;

import dev.stubcoder.harness.instrument.ProbeSite;
import dev.stubcoder.harness.observe.Snapshots.Size;
import dev.stubcoder.harness.oracles.Role;
import dev.stubcoder.harness.protocol.Expr;
import dev.stubcoder.harness.protocol.Member;
import dev.stubcoder.harness.protocol.Oracle;
import dev.stubcoder.harness.protocol.Relation;
import dev.stubcoder.harness.protocol.Value;
import dev.stubcoder.harness.taint.Taint;
import dev.stubcoder.harness.taint.Taints;
import dev.stubcoder.harness.trace.Inspection;
import dev.stubcoder.harness.trace.Tracer;
import dev.stubcoder.harness.types.Access;
import dev.stubcoder.harness.types.Reflection;
import dev.stubcoder.harness.types.Untrusted;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** The oracles of one run. One that was entered and never left has failed. */
public final class OracleLog {
    private static final int PER_SITE = 8;
    private static final Set<String> VALUE_MATCHERS =
            Set.of("eq", "same", "refEq", "contains", "startsWith", "endsWith");

    private final Snapshots snapshots;
    private final Access access;
    private final Tracer tracer;
    private final Taints taints;
    private final boolean describesAll;
    private final ComparisonLog comparisons;
    private final List<Entry> open = new ArrayList<>();
    private final List<Oracle> closed = new ArrayList<>();
    private final List<Operand> expectations = new ArrayList<>();
    /** Null for a matcher that names no value. */
    private final List<Operand> matchers = new ArrayList<>();

    private Operand subject = new Operand(null, null);

    OracleLog(
            Snapshots snapshots,
            Access access,
            ComparisonLog comparisons,
            Tracer tracer,
            Taints taints,
            boolean describesAll) {
        this.taints = taints;
        this.tracer = tracer;
        this.describesAll = describesAll;
        this.snapshots = snapshots;
        this.access = access;
        this.comparisons = comparisons;
    }

    public synchronized void enter(Object[] operands, int index) {
        ProbeSite site = ProbeSite.at(index);
        List<Operand> all = new ArrayList<>();
        for (int i = 0; i < operands.length; i++) {
            int at = i - operands.length;
            all.add(new Operand(operands[i], tracer.ofOperand(operands[i], at), taints.ofOperand(operands[i], at)));
        }
        Operand first = all.isEmpty() ? new Operand(null, null) : all.get(0);
        switch (site.role) {
            case SUBJECT:
                subject = first;
                return;
            case EXPECTATION:
                all.stream().filter(operand -> !isMatcher(operand.value)).forEach(expectations::add);
                return;
            case ARGUMENT_MATCHER:
                matchers.add(VALUE_MATCHERS.contains(site.name) ? first : null);
                return;
            case CHECK:
                begin(site, all, subject);
                // A soft assertion returns even when it fails, so its operands are kept in any case.
                if (site.name.equals("isEqualTo")) {
                    comparisons.add(site, Relation.EQUAL, subject, first);
                }
                break;
            case EXPECTED_FIRST:
            case ACTUAL_FIRST:
                int expected = site.role == Role.EXPECTED_FIRST ? 0 : 1;
                if (operands.length >= 2) {
                    begin(site, all.subList(expected, expected + 1), all.get(1 - expected));
                }
                break;
            case STEP:
                for (Operand item : first.value instanceof Object[] ? itemsOf((Object[]) first.value) : all) {
                    begin(site, List.of(item), null).passed = true;
                }
                break;
            case MATCHED:
                begin(site, expectations, first);
                break;
            default:
                expectations.addAll(
                        site.name.matches("assert(Throws.*|Null|NotNull)")
                                ? all.subList(0, Math.min(1, all.size()))
                                : List.of());
                begin(site, expectations, null);
        }
        expectations.clear();
    }

    public synchronized void leave(ProbeSite site) {
        for (int i = open.size() - 1; i >= 0; i--) {
            if (open.get(i).site == site) {
                open.get(i).passed = true;
                return;
            }
        }
    }

    /** The checks that follow are of what this AssertJ object holds, which may be a part of the subject. */
    public synchronized void navigated(Object assertion) {
        Object actual = Reflection.field(assertion, "actual");
        if (actual != subject.value) {
            subject = new Operand(actual, tracer.find(actual));
        }
    }

    /**
     * A stream's steps are only checked by the last call of their chain. The one that the failure's message quotes has
     * failed, and the later oracles were not reached.
     */
    public synchronized void blameStep(String message) {
        for (int i = 0; i < open.size(); i++) {
            Entry entry = open.get(i);
            if (entry.site.role == Role.STEP && message.contains(quoted(entry))) {
                entry.passed = false;
                open.subList(i + 1, open.size()).clear();
            }
        }
    }

    synchronized void forgetMatchers() {
        matchers.clear();
    }

    /** A verification ended. Where it used matchers, they say what it wanted, not its arguments. */
    synchronized void verified(ProbeSite site, Expr mock, Member method, List<Operand> arguments, boolean passed) {
        Entry entry = begin(site, List.of(), null);
        entry.passed = passed;
        if (!passed) {
            // Each of the variable arguments has a matcher of its own.
            boolean fit =
                    method.varargs ? matchers.size() >= arguments.size() - 1 : matchers.size() == arguments.size();
            List<Value> wanted = new ArrayList<>();
            for (Operand value : matchers.isEmpty() ? arguments : fit ? matchers : List.<Operand>of()) {
                wanted.add(value == null ? null : snapshot(value));
            }
            entry.wanted = new Oracle.Wanted(mock, method, wanted);
        }
    }

    /** One test, or one invocation of it, has ended. Operands are described now, while their names hold. */
    synchronized void close(boolean describeFailures) {
        for (Entry entry : open) {
            Oracle oracle = new Oracle();
            oracle.line = access.isInTestFile(entry.site.owner) ? entry.site.line : 0;
            oracle.name = entry.site.name;
            oracle.passed = entry.passed;
            oracle.wanted = entry.wanted;
            if (entry.passed ? describesAll : describeFailures) {
                oracle.expected = entry.expected.stream().map(this::snapshot).collect(Collectors.toList());
                oracle.actual = entry.actual == null ? null : snapshots.of(entry.actual, Size.ACTUAL);
            }
            for (Operand expected : entry.passed ? List.<Operand>of() : entry.expected) {
                if (expected.value instanceof String && !expected.hasTaint(Taint.PRIVATE | Taint.CLOCK)) {
                    comparisons.expectedText(entry.site.id, (String) expected.value);
                }
            }
            if (entry.passed || describeFailures) {
                closed.add(oracle);
            }
        }
        open.clear();
    }

    synchronized List<Oracle> entries() {
        return new ArrayList<>(closed);
    }

    private static String quoted(Entry step) {
        Object item = step.expected.get(0).value;
        return '"' + step.site.name + "(" + Untrusted.read(() -> Inspection.during(item::toString), "") + ")";
    }

    private static List<Operand> itemsOf(Object[] array) {
        return Arrays.stream(array).map(item -> new Operand(item, null)).collect(Collectors.toList());
    }

    private Value snapshot(Operand operand) {
        return snapshots.of(operand, Size.FULL);
    }

    private Entry begin(ProbeSite site, List<Operand> expected, Operand actual) {
        // An oracle that is polled counts once, and one in a loop a few times.
        open.removeIf(entry -> entry.site == site && !entry.passed);
        if (open.stream().filter(entry -> entry.site == site).count() >= PER_SITE) {
            open.remove(open.stream()
                    .filter(entry -> entry.site == site)
                    .findFirst()
                    .orElseThrow());
        }
        if (actual != null
                && (actual.hasTaint(Taint.CLOCK) || expected.stream().anyMatch(it -> it.hasTaint(Taint.CLOCK)))) {
            tracer.noteDecision(actual.origin, true);
        }
        Entry entry = new Entry(site, new ArrayList<>(expected), actual);
        open.add(entry);
        return entry;
    }

    private static boolean isMatcher(Object operand) {
        return operand != null && operand.getClass().getName().contains("org.hamcrest.");
    }

    private static final class Entry {
        final ProbeSite site;
        final List<Operand> expected;
        final Operand actual;
        boolean passed;
        Oracle.Wanted wanted;

        Entry(ProbeSite site, List<Operand> expected, Operand actual) {
            this.site = site;
            this.expected = expected;
            this.actual = actual;
        }
    }
}
