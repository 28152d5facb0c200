package shop;

import static org.junit.jupiter.api.Assertions.*;
import static org.mockito.Mockito.*;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import shop.Chains.*;

class ChainsTest {
    private final Workshop workshop = mock(Workshop.class);
    private final Chains chains = new Chains(workshop);

    @Test
    void aBuilderReturnsItself() {
        Order order = mock(Order.class, RETURNS_SELF); //+
        when(order.price()).thenReturn(25); //+
        when(workshop.order()).thenReturn(order); //+
        assertEquals(25, chains.giftPrice());
    }

    @Test
    void aChainThatLeadsToNoValueIsOneMock() {
        when(workshop.cupboard()).thenReturn(mock(Cupboard.class, RETURNS_DEEP_STUBS)); //+
        assertDoesNotThrow(chains::clean);
    }

    @Test
    void aVoidMethodEndsTheChain() throws Exception {
        Cupboard cupboard = mock(Cupboard.class, RETURNS_DEEP_STUBS); //+
        when(workshop.cupboard()).thenReturn(cupboard); //+
        Tray tray = cupboard.top().front(); //+
        doThrow(new IOException("empty failed")).when(tray).empty(); //+
        assertFalse(chains.tidy());
    }
}
