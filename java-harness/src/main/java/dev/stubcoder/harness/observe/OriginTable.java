package dev.stubcoder.harness.observe;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import dev.stubcoder.harness.protocol.Operation;
import dev.stubcoder.harness.trace.Origin;
import dev.stubcoder.harness.wire.Json;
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
    synchronized List<JsonObject> entries(Function<Object, Integer> positions, Function<Object, JsonElement> shapes) {
        List<JsonObject> entries = new ArrayList<>();
        for (Origin origin : origins) {
            entries.add(Json.object("source", source(origin, positions), "shape", shapes.apply(origin.value)));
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

    private JsonElement source(Origin origin, Function<Object, Integer> positions) {
        if (origin.kind == Origin.Kind.VARIABLE) {
            return Json.object("variable", Json.object("name", origin.source, "path", origin.path));
        } else if (origin.kind == Origin.Kind.COMPUTED) {
            List<Integer> operands = new ArrayList<>();
            origin.operands.forEach(operand -> operands.add(ids.get(operand)));
            String operation = origin.operation == Operation.CHANGE_CASE
                    ? "changeCase"
                    : origin.operation.name().toLowerCase(java.util.Locale.ROOT);
            return Json.object(
                    "computed", Json.object("operation", operation, "operands", operands, "place", Json.place(origin.place)));
        }
        Integer call = origin.kind == Origin.Kind.ANSWER ? positions.apply(origin.source) : null;
        return call == null ? Json.of("constant") : Json.object("answer", Json.object("call", call, "path", origin.path));
    }
}
