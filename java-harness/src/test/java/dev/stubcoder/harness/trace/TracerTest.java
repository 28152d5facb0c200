package dev.stubcoder.harness.trace;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.stubcoder.harness.instrument.InstrumentingLoader;
import java.lang.reflect.InvocationTargetException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class TracerTest {
    private final Tracer tracer = new Tracer(true, (origin, site) -> {});
    private Class<?> flows;

    @BeforeEach
    void start() throws ClassNotFoundException {
        flows = new InstrumentingLoader(Flows.class, false).loadClass(Flows.class.getName());
        tracer.start();
        tracer.resume();
    }

    @AfterEach
    void stop() {
        Tracer.stop();
    }

    private Object run(String flow, Object answer) throws ReflectiveOperationException {
        Supplier<Object> mock = () -> {
            tracer.answered("answer", "get", new Object[0], answer);
            return answer;
        };
        return flows.getMethod(flow, Supplier.class).invoke(null, mock);
    }

    private Origin originOf(String flow, Object answer) throws ReflectiveOperationException {
        List<Origin> origins = new ArrayList<>();
        Supplier<Object> result = () -> {
            try {
                return run(flow, answer);
            } catch (ReflectiveOperationException failed) {
                throw new AssertionError(failed);
            }
        };
        Consumer<Object> oracle = value -> origins.add(tracer.ofOperand(value, -1));
        flows.getMethod("report", Supplier.class, Consumer.class).invoke(null, result, oracle);
        return origins.get(0);
    }

    private void check(String flow, Object answer, String expected) throws ReflectiveOperationException {
        assertEquals(expected, String.valueOf(originOf(flow, answer)), flow);
    }

    @Test
    void primitivesAreFollowedThroughLocalsAndCalls() throws Exception {
        check("arithmetic", 4, "SUBTRACT(MULTIPLY(CONVERT(ADD(answer, '1')), '2'), '1')");
        check("afterCatch", 4, "NEGATE(answer)");
    }

    @Test
    void wideValuesAreFollowedThroughFieldsAndArrays() throws Exception {
        check("chainedAssignment", 9L, "ADD(ADD(ADD(answer, answer), answer), answer)");
    }

    @Test
    void aComputedValueKnowsItsValueAndItsLine() throws Exception {
        Origin origin = originOf("arithmetic", 4);
        assertEquals(9L, origin.value);
        assertEquals("dev/stubcoder/harness/trace/Flows.java", origin.place.file);
        assertEquals(4, origin.operands.get(0).place.line - origin.place.line);
    }

    @Test
    void aConstantThatEqualsAnAnswerHasNoOrigin() throws Exception {
        assertNull(originOf("overwritten", 5));
        assertNull(originOf("equalConstant", "same"));
    }

    @Test
    void numbersAndTimesOfTheJdkAreSummarised() throws Exception {
        check("decimal", new BigDecimal("19"), "ROUND(MULTIPLY('200', DIVIDE(answer, '100')))");
        check("units", 3L, "CONVERT(MULTIPLY(MULTIPLY(answer, '60'), '1000'))");
        check("date", 14, "ADD('2020-01-01', CONVERT(answer))");
    }

    @Test
    void textsAreConcatenationsWithTheirFixedPieces() throws Exception {
        check("concatenation", 1, "CONCATENATE('row 1: ', answer, '!')");
        check("builder", " ann ", "CONCATENATE('<', CHANGE_CASE(SLICE(answer)), '>')");
        check("format", 2.5, "CONCATENATE('tea costs   ', ROUND(answer))");
        check("message", "Ann", "CONCATENATE('Dear ', answer, ',')");
        check("printed", "Ann", "CONCATENATE('name=', answer, ';')");
        check("split", "host:80", "SLICE(answer, ':')");
    }

    @Test
    void partsOfAnAnswerHavePathsEvenBehindLibraries() throws Exception {
        check("stream", List.of("a", "bcd"), "ADD(SIZE(answer.1), '1')");
        check("mapValue", Map.of("colour", Optional.of("red")), "answer.colour.0");
        check("fieldOfAnswer", flows.getMethod("emptyParcel").invoke(null), "answer.grams");
    }

    @Test
    void whatTheCodeWritesIntoAnAnswerIsNoPartOfIt() throws Exception {
        assertNull(originOf("fieldSetByCode", flows.getMethod("emptyParcel").invoke(null)));
    }

    @Test
    void aDefaultAnswerIsTracedWhenALibraryMadeTheCall() throws Exception {
        check("calledByLibrary", 0, "answer");
    }

    @Test
    void anUnknownMethodDependsOnItsOperands() throws Exception {
        check("unknownMethod", "banana", "OTHER(answer, 'a', 'b')");
    }

    @Test
    void aLongChainOfOperationsIsCutShortAndKeepsItsInput() throws Exception {
        Origin origin = originOf("loop", 3);
        assertEquals(3_000L, origin.value);
        assertTrue(origin.toString().length() < 1_000, origin::toString);
        assertEquals("OTHER(answer)", origin.flattened().toString());
    }

    @Test
    void tracingEndsBeforeItKeepsTooMuchAlive() throws Exception {
        run("growingText", "x");
        assertTrue(tracer.isLive());
        assertEquals(400_000, ((String) run("growingText", "x".repeat(1_000))).length());
        assertFalse(tracer.isLive());
    }

    @Test
    void aDereferencedNullIsSuspected() {
        Throwable thrown = assertThrows(InvocationTargetException.class, () -> run("dereference", null));
        assertInstanceOf(NullPointerException.class, thrown.getCause());
        assertEquals("answer", String.valueOf(tracer.suspectedNull()));
    }

    @Test
    void untracedCodeComputesTheSame() throws Exception {
        Tracer.stop();
        assertEquals(36L, run("chainedAssignment", 9L));
        assertEquals("<ANN>", run("builder", " ann "));
    }
}
