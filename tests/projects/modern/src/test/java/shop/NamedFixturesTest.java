package shop;

import static org.junit.jupiter.api.Assertions.*;
import static org.mockito.Mockito.*;

import org.junit.jupiter.api.Test;
import shop.Rows.*;

class NamedFixturesTest {
    private final Cellar cellar = mock(Cellar.class);
    private final Basket soundBasket = new Basket("Marit", Grade.FINE);
    private final Basket unsoundBasket = new Basket("Jonas", Grade.ROTTEN);

    @Test
    void takesAnUnsoundBasketToo() {
        when(cellar.nextBasket()).thenReturn(unsoundBasket); //+
        assertTrue(new Rows(cellar).takeNext());
    }

    @Test
    void shouldNotThrowOnASoundBasket() {
        when(cellar.nextBasket()).thenReturn(soundBasket); //+
        assertDoesNotThrow(() -> new Rows(cellar).takeNext());
    }
}
