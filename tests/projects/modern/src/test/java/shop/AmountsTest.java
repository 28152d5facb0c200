package shop;

import static org.junit.jupiter.api.Assertions.*;
import static org.mockito.Mockito.*;

import java.math.BigDecimal;
import java.util.List;
import org.junit.jupiter.api.Test;
import shop.Amounts.*;

class AmountsTest {
    private final Barn barn = mock(Barn.class);
    private final Amounts amounts = new Amounts(barn);

    @Test
    void aCartIsTooHeavy() {
        when(barn.load()).thenReturn(30); //+
        when(barn.getMaxLoad()).thenReturn(3); //+
        assertTrue(amounts.isOverloaded());
    }

    @Test
    void callsShareATotal() {
        when(barn.stock("pear")).thenReturn(2); //+
        when(barn.stock("plum")).thenReturn(7); //+
        assertEquals(9, amounts.stockOf(List.of("pear", "plum")));
    }

    @Test
    void twoItemsShareTheSumOfAStream() {
        when(barn.sales()) //+
                .thenReturn(List.of( //+
                        new Sale(new BigDecimal("10.00")), new Sale(new BigDecimal("64.25")))); //+
        assertEquals(new Takings(2, new BigDecimal("74.25")), amounts.takings());
    }

    @Test
    void theBatchSizeHasItsDefault() {
        when(barn.limit()).thenReturn(0); //+
        assertEquals(24, amounts.batchSize());
    }
}
