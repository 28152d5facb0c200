package dev.stubcoder.harness.observe;

import dev.stubcoder.harness.protocol.OriginNode;
import dev.stubcoder.harness.protocol.Shape;
import dev.stubcoder.harness.trace.Origin;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Numbers the origins that a run's reported values have, each after its operands. */
final class OriginTable {
    /** From here on, only what oracles and failures report keeps the steps between it and its inputs. */
    private static final int DETAILED = 1_500;

    private static final int IN_ALL = 4_000;

    /** A step in a path may be a map's key, of any length. */
    private static final int LONGEST_STEP = 200;

    private final List<Origin> origins = new ArrayList<>();
    private final Map<Origin, Integer> ids = new IdentityHashMap<>();

    /** Null for no origin, and when the table is full. */
    synchronized Integer idOf(Origin origin, boolean isEssential) {
        if (origin == null || ids.containsKey(origin)) {
            return ids.get(origin);
        } else if (origins.size() >= (isEssential ? 2 * IN_ALL : IN_ALL)) {
            return null;
        }
        boolean flattens = !origin.isInput() && origins.size() >= (isEssential ? IN_ALL : DETAILED);
        int id = add(flattens ? origin.flattened() : origin);
        ids.put(origin, id);
        return id;
    }

    /** {@code positions} gives null for a call that is not reported, whose answer then counts as a constant. */
    synchronized List<OriginNode> entries(Function<Object, Integer> positions, Function<Object, Shape> shapes) {
        List<OriginNode> entries = new ArrayList<>();
        for (Origin origin : origins) {
            entries.add(new OriginNode(source(origin, positions), shapes.apply(origin.value)));
        }
        return entries;
    }

    private int add(Origin origin) {
        if (!ids.containsKey(origin)) {
            origin.operands.forEach(this::add);
            ids.put(origin, origins.size());
            origins.add(origin);
        }
        return ids.get(origin);
    }

    private OriginNode.Source source(Origin origin, Function<Object, Integer> positions) {
        if (origin.kind == Origin.Kind.VARIABLE) {
            return new OriginNode.Source.Variable((String) origin.source, pathOf(origin));
        } else if (origin.kind == Origin.Kind.COMPUTED) {
            List<Integer> operands = new ArrayList<>();
            origin.operands.forEach(operand -> operands.add(ids.get(operand)));
            return new OriginNode.Source.Computed(origin.operation, operands, origin.place);
        }
        Integer call = origin.kind == Origin.Kind.ANSWER ? positions.apply(origin.source) : null;
        return call == null ? new OriginNode.Source.Constant() : new OriginNode.Source.Answer(call, pathOf(origin));
    }

    private static List<String> pathOf(Origin origin) {
        List<String> path = new ArrayList<>(origin.path);
        path.replaceAll(step -> step.substring(0, Math.min(step.length(), LONGEST_STEP)));
        return path;
    }
}
