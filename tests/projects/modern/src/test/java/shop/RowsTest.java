package shop;

import static org.junit.jupiter.api.Assertions.*;
import static org.mockito.Mockito.*;

import java.util.List;
import org.junit.jupiter.api.Test;
import shop.Rows.*;

class RowsTest {
    private final Cellar cellar = mock(Cellar.class);
    private final Rows rows = new Rows(cellar);

    @Test
    void aRowGoesThroughTheComputation() {
        Cask cask = new Cask(); //+
        cask.setLabel("perry"); //+
        cask.setLitres(200); //+
        when(cellar.casks()).thenReturn(List.of(cask)); //+
        when(cellar.store(List.of(cask))).thenAnswer(invocation -> invocation.getArgument(0)); //+
        assertEquals(180, rows.draw("perry", 20));
    }

    @Test
    void aFilterOnASuffixGetsANameToDrop() {
        when(cellar.photos()).thenReturn(List.of("press.jpg", "press")); //+
        assertEquals(List.of("press.jpg"), rows.jpegs());
    }

    @Test
    void theTestsOwnRowComesFirst() {
        Basket basket = new Basket("Marit", Grade.FAIR);
        when(cellar.baskets()).thenReturn(List.of(basket)); //+
        assertSame(basket, rows.basketOf("Marit"));
    }

    @Test
    void aSwitchDoesNotGetARowForEachConstant() {
        when(cellar.baskets()).thenReturn(List.of(new Basket("owner", Grade.FINE))); //+
        assertEquals(1, rows.sort());
    }
}
