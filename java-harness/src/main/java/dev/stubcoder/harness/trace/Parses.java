package dev.stubcoder.harness.trace;

import dev.stubcoder.harness.protocol.JavaType;
import dev.stubcoder.harness.protocol.Parse;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.objectweb.asm.Type;

/** The calls in which production code hands a mock's text to a factory or a constructor, which may refuse its form. */
public final class Parses {
    private static final int MAX_CALLS = 32;

    private final List<Event> calls = new ArrayList<>();

    synchronized void begin(Event call) {
        boolean isFactory = !call.step.inTest && !call.step.hasReceiver && !call.step.name.equals("<dynamic>");
        if (isFactory
                && calls.size() < MAX_CALLS
                && textOf(call) != null
                && !resultOf(call).is(String.class)) {
            calls.add(call);
        }
    }

    /** {@code ids} gives null for an origin that is not reported. */
    public synchronized List<Parse> entries(Function<Origin, Integer> ids) {
        List<Parse> parses = new ArrayList<>();
        for (Event call : calls) {
            Integer text = ids.apply(textOf(call));
            if (text != null) {
                parses.add(new Parse(text, resultOf(call), call.isFinished));
            }
        }
        return parses;
    }

    /** A class may come before the text, as for {@code Enum.valueOf}. */
    private static Origin textOf(Event call) {
        int at = call.values.length > 1 && call.values[0] instanceof Class ? 1 : 0;
        boolean isText = call.values.length == at + 1 && call.values[at] instanceof String;
        return isText && call.origins[at] != null && call.origins[at].hasAnswer ? call.origins[at] : null;
    }

    private static JavaType resultOf(Event call) {
        if (call.values[0] instanceof Class) {
            return JavaType.of((Class<?>) call.values[0]);
        }
        boolean constructs = call.step.name.equals("<init>");
        Type result = constructs ? Type.getObjectType(call.step.owner) : Type.getReturnType(call.step.descriptor);
        return JavaType.parse(result.getClassName());
    }
}
