package dev.stubcoder.harness.instrument;

import static dev.stubcoder.harness.protocol.FaultKind.ARGUMENT;
import static dev.stubcoder.harness.protocol.FaultKind.CONDITION;
import static dev.stubcoder.harness.protocol.FaultKind.CONSTANT;
import static dev.stubcoder.harness.protocol.FaultKind.DROPPED_CALL;
import static dev.stubcoder.harness.protocol.FaultKind.OPERATOR;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNull;

import dev.stubcoder.harness.interpret.Candidate;
import dev.stubcoder.harness.interpret.Variables;
import dev.stubcoder.harness.observe.Recorder;
import dev.stubcoder.harness.observe.TestContext;
import dev.stubcoder.harness.protocol.Detail;
import dev.stubcoder.harness.protocol.Fault;
import dev.stubcoder.harness.protocol.Fault.Exposure;
import dev.stubcoder.harness.protocol.FaultKind;
import dev.stubcoder.harness.protocol.Place;
import dev.stubcoder.harness.protocol.Program;
import dev.stubcoder.harness.protocol.Wire;
import dev.stubcoder.harness.taint.TaintsTest;
import dev.stubcoder.harness.types.Access;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BiFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodInsnNode;

class FaultProbesTest {
    private static final LocalDate DAY = LocalDate.of(2020, 3, 1);
    private static final BiFunction<Object, Object, Object> JOIN = (a, b) -> a + "," + b;

    private ClassLoader loader = new InstrumentingLoader(FaultSamples.class, false);
    private Recorder recorder;

    @AfterEach
    void stop() {
        Recorder.stop();
    }

    /** Begins a run's set-up, and returns what begins its body. */
    private Runnable setUp(Detail detail, Integer fault) {
        recorder = new Recorder(
                new TestContext(loader, new Access(FaultSamples.class.getName()), TaintsTest::ofNoProject), 1, detail);
        Program program = Wire.decode("{\"elements\":[],\"fault\":" + fault + "}", Program.class);
        Candidate candidate = new Candidate(program, new Variables(Map.of()), recorder);
        recorder.start();
        return () -> candidate.arrive(0, true, new Object[0], "", new Object[0]);
    }

    /** What the sample returns or throws. */
    private Object call(String sample, Object... arguments) {
        try {
            for (Method method : loader.loadClass(FaultSamples.class.getName()).getMethods()) {
                if (method.getName().equals(sample)) {
                    return method.invoke(null, arguments);
                }
            }
            throw new NoSuchMethodException(sample);
        } catch (InvocationTargetException thrown) {
            return thrown.getCause();
        } catch (ReflectiveOperationException unfit) {
            throw new AssertionError(unfit);
        }
    }

    private List<Fault> faults(String sample, Object... arguments) {
        setUp(Detail.FULL, null).run();
        call(sample, arguments);
        return recorder.observation().faults.stream()
                .filter(it -> it.exposure != Exposure.UNREACHED)
                .collect(Collectors.toList());
    }

    private Object callWith(Fault fault, String sample, Object... arguments) {
        setUp(Detail.BRIEF, fault.id).run();
        return call(sample, arguments);
    }

    /** The result without a fault, then with each, which must all be of one kind. An inert one's is in brackets. */
    private String results(FaultKind kind, String sample, Object... arguments) {
        StringBuilder results = new StringBuilder();
        for (Fault fault : faults(sample, arguments)) {
            assertEquals(kind, fault.kind);
            Object result = callWith(fault, sample, arguments);
            results.append(" | ").append(fault.exposure == Exposure.INERT ? "(" + result + ")" : result);
        }
        setUp(Detail.BRIEF, null).run();
        return call(sample, arguments) + results.toString();
    }

    @Test
    void aConditionGoesAlwaysAndNever() {
        assertEquals("5 | 3 | (5)", results(CONDITION, "larger", 5, 3));
        assertEquals("5 | (5) | 3", results(CONDITION, "larger", 3, 5));
        assertEquals("b | null | (b)", results(CONDITION, "either", null, "b"));
    }

    @Test
    void aConditionThatWentBothWaysHasNoInertFault() {
        setUp(Detail.FULL, null).run();
        call("larger", 5, 3);
        call("larger", 3, 5);
        assertEquals(
                List.of(Exposure.LIVE, Exposure.LIVE),
                recorder.observation().faults.stream().map(it -> it.exposure).collect(Collectors.toList()));
    }

    @Test
    void aFilterIsAConditionWithoutAJump() {
        assertEquals("[] | [a] | ([])", results(CONDITION, "empties", List.of("a")));
    }

    @Test
    void aSwitchTakesItsNextCase() {
        assertEquals("a | b", results(CONDITION, "picks", 1, "a", "b"));
    }

    @Test
    void aSumOfOneTermCannotShowThatOnlyOneCounts() {
        assertEquals("7 | (7)", results(FaultKind.SUM, "streamed", List.of(7, 0)));
        assertEquals("9 | 7", results(FaultKind.SUM, "streamed", List.of(7, 2)));
        Fault restart = faults("looped", List.of(7, 2)).stream()
                .filter(it -> it.kind == FaultKind.SUM)
                .findAny()
                .orElseThrow();
        assertEquals(2L, callWith(restart, "looped", List.of(7, 2)));
    }

    @Test
    void theFaultsOfSkippedCodeAndOfTheMethodsThatItCallsAreListed() {
        setUp(Detail.FULL, null).run();
        call("doublesIf", false, 4);
        assertEquals(
                List.of(OPERATOR),
                recorder.observation().faults.stream()
                        .filter(it -> it.exposure == Exposure.UNREACHED)
                        .map(it -> it.kind)
                        .collect(Collectors.toList()));
    }

    @Test
    void thePathHasEachOutcomeInOrder() {
        setUp(Detail.FULL, null).run();
        call("empties", List.of("a", "", "b"));
        assertEquals(
                List.of(0, 1, 0),
                recorder.observation().path.stream().map(it -> it.outcome).collect(Collectors.toList()));
    }

    @Test
    void anOperatorBecomesItsOpposite() {
        assertEquals("-3.0 | 1.0 | 6.0 | -12.0", results(OPERATOR, "arithmetic", 3L, 2.0));
        assertEquals("0.0 | (0.0) | 2.0 | (0.0)", results(OPERATOR, "arithmetic", 1L, 1.0));
        assertEquals("3 | 5", results(OPERATOR, "least", 3, 5));
        assertEquals("3 | (3)", results(OPERATOR, "least", 3, 3));
    }

    @Test
    void bigNumbersAndDatesHaveOperatorsToo() {
        assertEquals("40 | 23 | -20", results(OPERATOR, "gross", BigDecimal.TEN, BigDecimal.valueOf(3)));
        assertEquals("10 | 20 | (10)", results(OPERATOR, "gross", BigDecimal.TEN, BigDecimal.ZERO));
        assertEquals("true | false | false", results(OPERATOR, "isLate", DAY, 2L));
        assertEquals("false | (false) | (false)", results(OPERATOR, "isLate", DAY, 0L));
    }

    @Test
    void aLiteralChanges() {
        assertEquals(
                "[7, 40, 0.5, tea, true] | [8, 40, 0.5, tea, true] | [7, 41, 0.5, tea, true] | [7, 40, 1.5, tea, true]"
                        + " | [7, 40, 0.5, xtea, true] | [7, 40, 0.5, tea, false]",
                results(CONSTANT, "literals"));
        assertEquals("Al says Al | Alx says Al", results(CONSTANT, "greeting", "Al"));
    }

    @Test
    void aCallWhoseResultIsNotUsedIsDropped() {
        assertEquals("[a] | [] | [] | [a, a]", results(DROPPED_CALL, "collects", "a"));
    }

    @Test
    void anArgumentThatIsNoLiteralBecomesNullOrOneMore() {
        assertEquals("a,null | null,null", results(ARGUMENT, "passes", JOIN, "a"));
        assertEquals("null,null | (null,null)", results(ARGUMENT, "passes", JOIN, null));
        assertEquals("1 | 2", results(ARGUMENT, "counts", IntUnaryOperator.identity(), 1));
        assertEquals("null,7 | null,8", results(CONSTANT, "passesLiterals", JOIN));
    }

    @Test
    void theBodyOfALambdaCounts() {
        assertEquals("6 | 0", results(OPERATOR, "later", 3));
    }

    @Test
    void loggingAssertionsAndTheCompilersOwnCodeHaveNoFaults() {
        // Only the conditional expression inside the try is left.
        assertEquals("tea", call("boilerplate", List.of("tea"), new String[] {"jam"}));
        List<Fault> faults = faults("boilerplate", List.of("tea"), new String[] {"jam"});
        assertEquals(
                List.of(CONDITION, CONDITION, CONDITION),
                faults.stream().map(it -> it.kind).collect(Collectors.toList()));
    }

    @Test
    void testCodeHasNoFaults() {
        loader = new InstrumentingLoader(FaultSamples.class, true);
        assertEquals(List.of(), faults("larger", 5, 3));
    }

    @Test
    void aFaultHasItsPlaceAndTheSameIdInEveryLoad() {
        List<Fault> first = faults("larger", 5, 3);
        assertEquals(new Place("dev/stubcoder/harness/instrument/FaultSamples.java", 22), first.get(0).place);
        loader = new InstrumentingLoader(FaultSamples.class, false);
        assertEquals(first, faults("larger", 5, 3));
    }

    @Test
    void onlyAFullRunListsFaults() {
        setUp(Detail.NEW_CONSTANTS, null).run();
        call("larger", 5, 3);
        assertNull(recorder.observation().faults);
    }

    @Test
    void aFaultHappensOnlyInTheBodyAndOnTheRunsThreads() throws Exception {
        Fault fault = faults("least", 3, 5).get(0);
        ExecutorService earlier = Executors.newSingleThreadExecutor();
        ExecutorService own = Executors.newSingleThreadExecutor();
        try {
            earlier.submit(() -> {}).get();
            Runnable body = setUp(Detail.BRIEF, fault.id);
            assertEquals(3, call("least", 3, 5));
            body.run();
            assertEquals(5, call("least", 3, 5));
            assertEquals(5, own.submit(() -> call("least", 3, 5)).get());
            assertEquals(3, earlier.submit(() -> call("least", 3, 5)).get());
            recorder.testEnded(true);
            assertEquals(3, call("least", 3, 5));
        } finally {
            earlier.shutdown();
            own.shutdown();
        }
    }

    @Test
    void whatAStaticInitialiserCallsHasNoFault() {
        assertEquals(List.of(), faults("initialises", 3));
        Fault sum = faults("initialisesBetween", 3).get(0);
        loader = new InstrumentingLoader(FaultSamples.class, false);
        assertEquals(List.of(0, 8, 0), callWith(sum, "initialisesBetween", 3));
    }

    @Test
    void aLoopThatAFaultMakesEndlessIsStoppedEarly() {
        Fault sum = faults("countsDown", 9, 2).get(2);
        assertInstanceOf(Error.class, callWith(sum, "countsDown", 9, 2));
        assertEquals("the code under test loops without end", recorder.budget.reason());

        // A million turns are within the budget of a run without a fault.
        Fault elsewhere = faults("least", 3, 5).get(0);
        assertInstanceOf(Error.class, callWith(elsewhere, "countsDown", 1_000_000, 1));
        setUp(Detail.BRIEF, null).run();
        assertEquals(1L, call("countsDown", 1_000_000, 1));
    }

    @Test
    void aLongTestIsNotTakenForALoop() {
        Fault elsewhere = faults("least", 3, 5).get(0);
        setUp(Detail.BRIEF, null).run();
        call("countsDown", 200_000, 1);
        recorder.observation();
        recorder = new Recorder(recorder.context, 1, Detail.BRIEF);
        recorder.faults.plant(elsewhere.id);
        recorder.start();
        recorder.arrive();
        assertEquals(1L, call("countsDown", 200_000, 1));
    }

    @Test
    void aMethodThatFaultsWouldMakeTooLargeIsStillTraced() {
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
        writer.visit(Opcodes.V11, Opcodes.ACC_PUBLIC, "Sizes", null, "java/lang/Object", null);
        for (int literals : new int[] {1, 15_000}) {
            MethodVisitor code = writer.visitMethod(Opcodes.ACC_STATIC, "of" + literals, "()V", null, null);
            for (int i = 0; i < literals; i++) {
                code.visitInsn(Opcodes.ICONST_2);
                code.visitInsn(Opcodes.POP);
            }
            code.visitInsn(Opcodes.RETURN);
            code.visitMaxs(0, 0);
        }
        ClassNode type = new ClassNode();
        new ClassReader(Instrumenter.instrument(writer.toByteArray(), false)).accept(type, 0);
        assertEquals(
                List.of("Faults Probe Shadow", "Probe Shadow"),
                type.methods.stream()
                        .map(method -> Arrays.stream(method.instructions.toArray())
                                .filter(MethodInsnNode.class::isInstance)
                                .map(call -> ((MethodInsnNode) call).owner.replaceAll(".*/", ""))
                                .distinct()
                                .sorted()
                                .collect(Collectors.joining(" ")))
                        .collect(Collectors.toList()));
    }
}
