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
    void callsShareATotal() {
        when(barn.stock("pear")).thenReturn(1); //+
        when(barn.stock("plum")).thenReturn(8); //+
        assertEquals(9, amounts.stockOf(List.of("pear", "plum")));
    }

    @Test
    void twoItemsShareTheSumOfAStream() {
        when(barn.sales()) //+
                .thenReturn( //+
                        List.of(new Sale(new BigDecimal("71.25")), new Sale(new BigDecimal("3")))); //+
        assertEquals(new Takings(2, new BigDecimal("74.25")), amounts.takings());
    }

    @Test
    void theBatchSizeHasItsDefault() {
        when(barn.limit()).thenReturn(0); //+
        assertEquals(24, amounts.batchSize());
    }
}
