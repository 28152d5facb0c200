package dev.stubcoder.harness.trace;

import dev.stubcoder.harness.protocol.Operation;
import dev.stubcoder.harness.protocol.Place;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

/** Where one value came from: a node of a graph whose inputs are the answers of mocks and the test's variables. */
public final class Origin {
    public enum Kind {
        ANSWER,
        VARIABLE,
        CONSTANT,
        COMPUTED
    }

    /** A longer chain of operations, as a loop makes, is replaced by its inputs. */
    private static final int MAX_DEPTH = 32;

    private static final int MAX_INPUTS = 16;
    private static final int MAX_PATH = 8;

    public final Kind kind;
    public final Object value;
    /** Of an input: what stands for the call that answered, or the variable's name. */
    public final Object source;

    public final List<String> path;
    public final Operation operation;
    public final List<Origin> operands;
    /** Null in test code. */
    public final Place place;

    /** Whether the answer of a mock has a part in it. */
    public final boolean hasAnswer;

    /** Of an input: when it was given, by the heap's clock. */
    final int time;

    private final int depth;
    private Map<String, Origin> parts;

    private Origin(Kind kind, Object source, List<String> path, Object value, int time) {
        this.kind = kind;
        this.source = source;
        this.path = path;
        this.value = value;
        this.time = time;
        operation = null;
        operands = List.of();
        place = null;
        hasAnswer = kind == Kind.ANSWER;
        depth = 0;
    }

    private Origin(Operation operation, List<Origin> operands, Object value, Place place) {
        this.operation = operation;
        this.operands = operands;
        this.value = value;
        this.place = place;
        kind = Kind.COMPUTED;
        source = null;
        path = List.of();
        time = 0;
        boolean anyAnswer = false;
        int deepest = 0;
        for (Origin operand : operands) {
            anyAnswer |= operand.hasAnswer;
            deepest = Math.max(deepest, operand.depth);
        }
        hasAnswer = anyAnswer;
        depth = deepest + 1;
    }

    static Origin input(Kind kind, Object source, Object value, int time) {
        return new Origin(kind, source, List.of(), value, time);
    }

    static Origin constant(Object value) {
        return new Origin(Kind.CONSTANT, null, List.of(), value, 0);
    }

    /** A constant if all operands are. */
    static Origin computed(Operation operation, List<Origin> operands, Object value, Place place) {
        for (Origin operand : operands) {
            if (operand.kind != Kind.CONSTANT) {
                Origin origin = new Origin(operation, operands, value, place);
                return origin.depth > MAX_DEPTH ? origin.flattened() : origin;
            }
        }
        return constant(value);
    }

    /** Null in place of a constant, which is an origin only as an operand. */
    static Origin traced(Origin origin) {
        return origin == null || origin.kind == Kind.CONSTANT ? null : origin;
    }

    public boolean isInput() {
        return kind == Kind.ANSWER || kind == Kind.VARIABLE;
    }

    /** The same value as depending on its inputs in some way, without the steps between. */
    public Origin flattened() {
        List<Origin> inputs = new ArrayList<>();
        addInputs(inputs, new HashSet<>());
        inputs.sort((one, other) -> Boolean.compare(other.hasAnswer, one.hasAnswer));
        return new Origin(
                Operation.OTHER, List.copyOf(inputs.subList(0, Math.min(inputs.size(), MAX_INPUTS))), value, place);
    }

    /** A field, a property or an item of this input. */
    synchronized Origin part(String name, Object partValue) {
        if (path.size() >= MAX_PATH) {
            return computed(Operation.OTHER, List.of(this), partValue, null);
        }
        parts = parts == null ? new ConcurrentHashMap<>() : parts;
        Origin known = parts.get(name);
        if (known == null || !known.describes(partValue)) {
            List<String> longer = new ArrayList<>(path);
            longer.add(name);
            known = new Origin(kind, source, longer, partValue, time);
            parts.put(name, known);
        }
        return known;
    }

    /**
     * Code that is not instrumented may have replaced a value, so an origin counts only for the one it was made for.
     */
    boolean describes(Object other) {
        return Values.areSame(value, other);
    }

    private void addInputs(List<Origin> inputs, Set<Origin> seen) {
        if (seen.add(this)) {
            if (isInput()) {
                inputs.add(this);
            }
            operands.forEach(operand -> operand.addInputs(inputs, seen));
        }
    }

    @Override
    public String toString() {
        switch (kind) {
            case CONSTANT:
                return Values.isImmutable(value) ? "'" + Values.textOf(value) + "'" : "constant";
            case COMPUTED:
                return operands.stream().map(Origin::toString).collect(Collectors.joining(", ", operation + "(", ")"));
            default:
                return source + path.stream().map(name -> "." + name).collect(Collectors.joining());
        }
    }
}
