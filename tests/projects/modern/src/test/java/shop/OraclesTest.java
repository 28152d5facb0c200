package shop;

import static org.junit.jupiter.api.Assertions.*;
import static org.mockito.Mockito.*;

import java.io.IOException;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.*;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.*;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mockito.*;
import org.mockito.junit.jupiter.MockitoExtension;

@ExtendWith(MockitoExtension.class)
class OraclesTest {
    @Mock Store store;
    @InjectMocks Shop shop;

    @Test
    void assertJ() {
        when(store.basket()).thenReturn(List.of(new Item("pen", 1), new Item("ink", 2))); //+
        org.assertj.core.api.Assertions.assertThat(shop.codes()).hasSize(2).containsExactly("pen", "ink");
    }

    @Test
    void hamcrest() {
        when(store.item("pen")).thenReturn(new Item("code", 111)); //+
        org.hamcrest.MatcherAssert.assertThat(shop.priceOfThree("pen"), org.hamcrest.Matchers.is(333));
    }

    @Test
    void truth() {
        when(store.opening()).thenReturn(LocalDate.parse("2001-02-03")); //+
        com.google.common.truth.Truth.assertThat(shop.opening()).isEqualTo("since 2001-02-03");
    }

    @Test
    void anUnknownLibrary() {
        when(store.tier(7L)).thenReturn(Tier.SILVER); //+
        if (shop.discount(7) != 5) throw new AssertionError();
    }

    @Test
    void aVerifiedArgumentInOrder() {
        Customer customer = new Customer(); //+
        customer.setName("Ines"); //+
        when(store.customer(7)).thenReturn(Optional.of(customer)); //+
        shop.announce(7);
        InOrder order = inOrder(store);
        order.verify(store).customer(7);
        order.verify(store, times(1)).send("Welcome Ines");
        verify(store, never()).country();
    }

    @Test
    void aCaptor() {
        ArgumentCaptor<String> message = ArgumentCaptor.forClass(String.class);
        Customer customer = new Customer(); //+
        customer.setName("Rui"); //+
        when(store.customer(7L)).thenReturn(Optional.of(customer)); //+
        shop.announce(7);
        verify(store).send(message.capture());
        assertEquals("Welcome Rui", message.getValue());
    }

    @Test
    void theCodeThrowsNotTheStub() {
        Customer customer = new Customer(); //+
        customer.setVisits(250); //+
        when(store.customer(7L)).thenReturn(Optional.of(customer)); //+
        Exception thrown = assertThrows(IllegalStateException.class, () -> shop.greet(7));
        assertEquals("too many visits: 250", thrown.getMessage());
    }

    @Test
    void tryFailCatch() {
        Customer customer = new Customer(); //+
        customer.setVisits(100); //+
        when(store.customer(7L)).thenReturn(Optional.of(customer)); //+
        try {
            shop.greet(7);
            fail();
        } catch (IllegalStateException expected) {
            // That is the point.
        }
    }

    @Test
    void watchingAMockIsNoInteractionWithIt() {
        Map<String, Integer> limits = mock();
        when(store.limits()).thenReturn(limits); //+
        when(limits.getOrDefault("daily", 0)).thenReturn(40); //+
        assertEquals(40, shop.dailyLimit());
        verify(limits).getOrDefault("daily", 0);
        verifyNoMoreInteractions(limits);
    }

    @ParameterizedTest
    @ValueSource(strings = {"PT", "NO"})
    void everyInvocation(String country) {
        when(store.country()).thenReturn(country); //+
        assertEquals(country, shop.offThread());
    }

    @Nested
    class Inner {
        @Test
        void aNestedTest() {
            when(store.country()).thenReturn("NO"); //+
            assertEquals(25, shop.tax());
        }
    }
}
