package dev.stubcoder.harness.instrument;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mockito.Mockito.mock;

import dev.stubcoder.harness.interpret.Candidate;
import dev.stubcoder.harness.interpret.Variables;
import dev.stubcoder.harness.observe.Recorder;
import dev.stubcoder.harness.observe.TestContext;
import dev.stubcoder.harness.protocol.Comparison;
import dev.stubcoder.harness.protocol.Detail;
import dev.stubcoder.harness.protocol.JavaType;
import dev.stubcoder.harness.protocol.Literals;
import dev.stubcoder.harness.protocol.Observation;
import dev.stubcoder.harness.protocol.Oracle;
import dev.stubcoder.harness.protocol.OriginNode;
import dev.stubcoder.harness.protocol.Program;
import dev.stubcoder.harness.protocol.Relation;
import dev.stubcoder.harness.protocol.Shape;
import dev.stubcoder.harness.protocol.Wire;
import dev.stubcoder.harness.taint.TaintsTest;
import dev.stubcoder.harness.types.Access;
import java.lang.reflect.InvocationTargetException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

class InstrumenterTest {
    @AfterEach
    void stop() {
        Recorder.stop();
    }

    /** Runs a sample on a mock that is not stubbed, with a variable that holds 3. */
    private static Observation observe(String sample, boolean asTest, Detail detail)
            throws ReflectiveOperationException {
        ClassLoader loader = new InstrumentingLoader(Samples.class, asTest);
        Recorder recorder = new Recorder(
                new TestContext(loader, new Access(Samples.class.getName()), TaintsTest::ofNoProject), 1, detail);
        Program empty = Wire.decode("{\"elements\":[]}", Program.class);
        Variables variables = new Variables(Map.of("stock", JavaType.of(IntSupplier.class)));
        Object[] arguments = {mock(IntSupplier.class), 3};
        recorder.start();
        new Candidate(empty, variables, recorder).arrive(0, true, new Object[0], "stock,wanted", arguments);
        try {
            loader.loadClass(Samples.class.getName())
                    .getMethod(sample, IntSupplier.class, int.class)
                    .invoke(null, arguments);
            recorder.testEnded(true);
        } catch (InvocationTargetException failed) {
            assertInstanceOf(AssertionError.class, failed.getCause());
            recorder.testEnded(false);
        }
        return recorder.observation();
    }

    private static Shape shape(Object literal) {
        return new Shape.Constant(Literals.of(literal));
    }

    /** The origin as nested calls. */
    private static String origin(Observation observation, int id) {
        OriginNode.Source source = observation.origins.get(id).source;
        if (source instanceof OriginNode.Source.Computed) {
            OriginNode.Source.Computed computed = (OriginNode.Source.Computed) source;
            return computed.operands.stream()
                    .map(operand -> origin(observation, operand))
                    .collect(Collectors.joining(", ", computed.operation + "(", ")"));
        }
        return source.toString();
    }

    @Test
    void aComparisonReportsItsOperandsAndTheirOrigins() throws Exception {
        Observation observation = observe("branches", false, Detail.FULL);
        assertEquals(1, observation.comparisons.size());
        Comparison comparison = observation.comparisons.get(0);
        assertEquals(
                List.of(Relation.ORDER, shape(-3L), shape(10L), 1),
                List.of(comparison.test, comparison.left.shape, comparison.right.shape, comparison.after));
        assertEquals("CONVERT(SUBTRACT(Answer[0, []], Constant[]))", origin(observation, comparison.left.origin));
        assertNull(comparison.right.origin);
        assertEquals("dev/stubcoder/harness/instrument/Samples.java", observation.calls.get(0).place.file);
    }

    @Test
    void theOrderOfTwoDatesIsAComparison() throws Exception {
        Observation observation = observe("ordersDates", false, Detail.FULL);
        Comparison days = observation.comparisons.get(0);
        Comparison dates = observation.comparisons.get(1);
        assertEquals(List.of(Relation.ORDER, Relation.ORDER), List.of(days.test, dates.test));
        assertEquals(
                List.of("1970-01-01", "1970-01-10", "5", "0"),
                Stream.of(days.left, days.right, dates.left, dates.right)
                        .map(value -> ((Shape.Text) value.shape).text)
                        .collect(Collectors.toList()));
        assertTrue(origin(observation, days.left.origin).contains("Answer[0, []]"));
        assertTrue(origin(observation, dates.right.origin).contains("Answer[1, []]"));
        assertNull(days.right.origin);
    }

    @Test
    void aBriefRunKeepsTheOperandsAndTracesNothing() throws Exception {
        Observation observation = observe("branches", false, Detail.BRIEF);
        assertEquals(shape(-3L), observation.comparisons.get(0).left.shape);
        assertEquals(List.of(), observation.origins);
    }

    @Test
    void aTestOfAnAnswerForZeroIsAComparison() throws Exception {
        Observation observation = observe("checksForZero", false, Detail.NEW_CONSTANTS);
        Comparison comparison = observation.comparisons.get(0);
        assertEquals(List.of(Relation.EQUAL, shape(0)), List.of(comparison.test, comparison.right.shape));
        assertEquals("Answer[0, []]", origin(observation, comparison.left.origin));
    }

    @Test
    void onlyTheBlocksThatRanAreCoveredAndCatchClausesAreCounted() throws Exception {
        Observation skipped = observe("branches", false, Detail.BRIEF);
        assertEquals(List.of(2, 0L), List.of(skipped.coverage.size(), skipped.caught));
        assertEquals(1, observe("catches", false, Detail.BRIEF).caught);
        assertEquals(List.of(), observe("branches", true, Detail.BRIEF).coverage);
    }

    @Test
    void anOracleReportsItsOperandsWithoutItsMessage() throws Exception {
        Observation observation = observe("asserts", true, Detail.FULL);
        Oracle passed = observation.oracles.get(0);
        Oracle failed = observation.oracles.get(1);
        assertEquals(List.of(true, false), List.of(passed.passed, failed.passed));
        assertEquals("ADD(Variable[wanted, []], Answer[0, []])", origin(observation, passed.actual.origin));
        assertEquals(List.of(shape(7L), shape(0L)), List.of(failed.expected.get(0).shape, failed.actual.shape));
        assertEquals("CONVERT(Answer[1, []])", origin(observation, failed.actual.origin));
        assertNull(observe("asserts", true, Detail.NEW_CONSTANTS).oracles.get(0).actual);
    }

    @Test
    void aMethodThatTracingWouldMakeTooLargeKeepsTheOtherProbes() {
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
        writer.visit(Opcodes.V11, Opcodes.ACC_PUBLIC, "Sizes", null, "java/lang/Object", null);
        for (int negations : new int[] {1, 20_000}) {
            MethodVisitor code = writer.visitMethod(Opcodes.ACC_STATIC, "of" + negations, "(I)I", null, null);
            code.visitVarInsn(Opcodes.ILOAD, 0);
            for (int i = 0; i < negations; i++) {
                code.visitInsn(Opcodes.INEG);
            }
            code.visitInsn(Opcodes.IRETURN);
            code.visitMaxs(0, 0);
        }
        ClassNode type = new ClassNode();
        new ClassReader(Instrumenter.instrument(writer.toByteArray(), false)).accept(type, 0);
        assertEquals(Set.of("Faults", "Probe", "Shadow"), hooksOf(type.methods.get(0)));
        assertEquals(Set.of("Probe"), hooksOf(type.methods.get(1)));
    }

    @Test
    void aClassOfJava27GetsItsProbesAndOneOfAnUnknownJavaIsRefused() {
        ClassNode type = new ClassNode();
        new ClassReader(Instrumenter.instrument(classOfJava(27), false)).accept(type, 0);
        assertTrue(hooksOf(type.methods.get(0)).contains("Probe"));
        assertNull(Instrumenter.instrument(classOfJava(200), false));
    }

    private static byte[] classOfJava(int release) {
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
        writer.visit(Opcodes.V11 + release - 11, Opcodes.ACC_PUBLIC, "Idle", null, "java/lang/Object", null);
        MethodVisitor code = writer.visitMethod(Opcodes.ACC_STATIC, "rest", "()V", null, null);
        code.visitInsn(Opcodes.RETURN);
        code.visitMaxs(0, 0);
        return writer.toByteArray();
    }

    private static Set<String> hooksOf(MethodNode method) {
        return Arrays.stream(method.instructions.toArray())
                .filter(MethodInsnNode.class::isInstance)
                .map(call -> ((MethodInsnNode) call).owner.replaceAll(".*/", ""))
                .collect(Collectors.toSet());
    }
}
