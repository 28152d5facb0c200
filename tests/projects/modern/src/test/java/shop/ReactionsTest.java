package shop;

import static org.junit.jupiter.api.Assertions.*;
import static org.mockito.Mockito.*;

import java.io.IOException;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.*;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.*;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mockito.*;
import org.mockito.junit.jupiter.MockitoExtension;

@ExtendWith(MockitoExtension.class)
class ReactionsTest {
    @Mock Store store;
    @InjectMocks Shop shop;

    @Test
    void theArgumentItself() {
        when(store.save(any(Customer.class))).thenAnswer(invocation -> invocation.getArgument(0)); //+
        assertEquals("Ines", shop.register("Ines").getName());
        assertEquals("Rui", shop.register("Rui").getName());
    }

    @Test
    void theMockItself() {
        when(store.where(anyString())).thenReturn(store); //+
        when(store.isOpen()).thenReturn(true); //+
        assertTrue(shop.filtered());
        verify(store).where("b");
    }

    @Test
    void aChainOfMocks() {
        Store branch = mock(Store.class);
        when(store.branch()).thenReturn(branch); //+
        when(branch.country()).thenReturn("PT"); //+
        assertEquals("PT", shop.branchCountry());
    }

    @Test
    void aSequenceThatEndsTheLoop() {
        when(store.isOpen()).thenReturn(true, true, false); //+
        assertEquals(2, shop.turnsWhileOpen());
    }

    @Test //-
    void aDeclaredExceptionAndItsThrowsClause() { //-
    @Test //+
    void aDeclaredExceptionAndItsThrowsClause() throws IOException { //+
        when(store.read("terms.txt")).thenThrow(new IOException("read failed")); //+
        assertEquals("unavailable", shop.terms());
    }

    @Test
    void aFailureAndThenNothing() {
        doThrow(new IllegalStateException("send failed")).doNothing().when(store).send("ping"); //+
        assertEquals(2, shop.attemptsToSend());
    }

    @Test
    void aCallbackWhoseOraclesMustRun() {
        doAnswer(invocation -> { //+
            invocation.<Consumer<String>>getArgument(0).accept("ink"); //+
            return null; //+
        }).when(store).onArrival(notNull()); //+
        shop.watch(news -> assertEquals("ink arrived", news));
    }

    @Test
    void aSpyIsNeverStubbedInItsAct() {
        Shop spied = spy(shop);
        doReturn("corner").when(spied).name(); //+
        assertEquals("The corner", spied.title());
    }

    @Test
    void anOpenStaticMock() {
        try (MockedStatic<Clock> clock = mockStatic(Clock.class)) {
            clock.when(Clock::hour).thenReturn(18); //+
            assertEquals("late", shop.shift());
        }
    }

    @Test
    void aStubIsInPlaceBeforeTheThreadThatCallsIt() throws Exception {
        when(store.country()).thenReturn("PT"); //+
        CompletableFuture<String> later = shop.soon();
        assertEquals("PT", later.get(5, java.util.concurrent.TimeUnit.SECONDS));
    }

    @Test
    void anExceptionForEachAct() {
        when(store.rate()).thenThrow(new ArithmeticException("one")); //+
        assertEquals("one", shop.complaint());
        doThrow(new ArithmeticException("two")).when(store).rate(); //+
        assertEquals("two", shop.complaint());
    }

    @Test
    void aStreamThatIsNeededTwice() {
        when(store.tags()).thenAnswer(invocation -> Stream.of("tag")); //+
        assertEquals(2, shop.tagsTwice());
    }

    @Test
    void aWildcardReturnType() {
        doReturn(List.of(1)).when(store).sizes(); //+
        assertEquals(1, shop.sizeCount());
    }

    @Test
    void aPrimitiveThatChanges() {
        when(store.weigh(anyInt())).thenReturn(30); //+
        assertEquals(30, shop.weight());
    }

    @Test
    void anOverload() {
        when(store.describe(any(Customer.class))).thenReturn("a stranger"); //+
        assertEquals("a stranger", shop.describeStranger());
    }

    @Test
    void anOverloadWithNull() {
        doReturn("nobody").when(store).describe((Customer) null); //+
        assertEquals("nobody", shop.describeNobody());
    }

    @Test
    void variableArguments() {
        when(store.label(eq("p"), any(Object[].class))).thenReturn("p-1-2"); //+
        assertEquals("p-1-2", shop.label());
    }

    @Test
    void strictStubsRefuseAMissedArgument() {
        when(store.setting("unused")).thenReturn(null); //+
        when(store.setting("motto")).thenReturn("Ink it"); //+
        assertEquals("Ink it", shop.motto());
    }

    @Test
    void aMockThatIsCalledOnAnotherThread() {
        when(store.country()).thenReturn("PT"); //+
        assertEquals("PT", shop.offThread());
    }
}
