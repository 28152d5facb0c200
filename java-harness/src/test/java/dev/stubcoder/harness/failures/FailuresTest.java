package dev.stubcoder.harness.failures;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.times;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.when;

import dev.stubcoder.harness.protocol.Cause;
import dev.stubcoder.harness.protocol.Failure;
import dev.stubcoder.harness.protocol.FailureKind;
import dev.stubcoder.harness.protocol.JavaType;
import dev.stubcoder.harness.protocol.Program;
import dev.stubcoder.harness.protocol.Wire;
import dev.stubcoder.harness.types.Access;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.mockito.ArgumentCaptor;

class FailuresTest {
    private static final class Production {
        static void fail() {
            throw new IllegalStateException("wrapped", new IndexOutOfBoundsException("Index: 3, Size: 1"));
        }
    }

    private static Failure describe(Executable code) {
        Failures failures = new Failures(new Access("elsewhere.SomeTest"), Production.class.getName()::equals, null);
        return failures.describe(assertThrows(Throwable.class, code));
    }

    private static List<Object> operands(String message) {
        return AssertionOperands.of(new AssertionError(message), message);
    }

    @Test
    void theCauseAndThePlaceAreFoundThroughTheChain() {
        Failure failure = describe(Production::fail);
        assertEquals(new Cause.IndexOutOfBounds(3, 1), failure.cause);
        assertEquals("dev/stubcoder/harness/failures/FailuresTest.java", failure.place.file);
        assertEquals(FailureKind.EXCEPTION, failure.kind);
    }

    @Test
    void theJdksExceptionsHaveCauses() {
        Object text = "text";
        assertEquals(new Cause.Cast(JavaType.of(Long.class)), describe(() -> ((Long) text).intValue()).cause);
        assertEquals(new Cause.Cast(JavaType.of(String[].class)), describe(() -> ((String[]) text).clone()).cause);
        assertEquals(new Cause.IndexOutOfBounds(2, 0), describe(() -> new ArrayList<String>().get(2)).cause);
        assertEquals(new Cause.Null(null), describe(() -> Optional.of(null)).cause);
        assertNull(describe(() -> Integer.parseInt("many")).cause);
    }

    @Test
    void aParserOfJsonIsKnownByItsException() {
        assertEquals(new Cause.MalformedJson(), describe(() -> Wire.decode("{", Program.class)).cause);
    }

    @Test
    void mockitosComplaintsHaveCauses() {
        IntSupplier counter = mock(IntSupplier.class);
        counter.getAsInt();
        assertEquals(
                new Cause.CallCount(3, 1),
                describe(() -> verify(counter, times(3)).getAsInt()).cause);
        assertEquals(
                new Cause.NothingCaptured(),
                describe(() -> ArgumentCaptor.forClass(String.class).getValue()).cause);
        Executable nested = () ->
                when(counter.getAsInt()).thenReturn(mock(IntSupplier.class).getAsInt());
        assertEquals(new Cause.UnfinishedStubbing(), describe(nested).cause);
    }

    @Test
    void operandsComeFromTheExceptionsFields() {
        Throwable jupiter = assertThrows(AssertionError.class, () -> assertEquals(7L, 8L));
        assertEquals(List.of(7L, 8L), AssertionOperands.of(jupiter, ""));
        assertEquals(List.of("12", "13"), AssertionOperands.of(new org.junit.ComparisonFailure("", "12", "13"), ""));
    }

    @Test
    void operandsComeFromTheWordingOfEachLibrary() {
        assertEquals(List.of(200, 404), operands("Status expected:<200> but was:<404>"));
        assertEquals(Arrays.asList("Ann", null), operands("expected [Ann] but found [null]"));
        assertEquals(List.of(1.5, 2.0), operands("\nExpected: is <1.5>\n     but: was <2.0>"));
        assertEquals(
                List.of("sold", "lost"), operands("\nExpecting message to be:\n  \"sold\"\nbut was:\n  \"lost\"\n"));
        assertEquals(
                List.of("sold", "lost"),
                operands("\nExpecting throwable message:\n  \"lost\"\nto contain:\n  \"sold\"\nbut did not."));
        assertNull(operands("it is wrong"));
    }
}
