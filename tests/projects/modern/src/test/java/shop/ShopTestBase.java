package shop;

import static org.mockito.Mockito.*;

import org.junit.jupiter.api.BeforeEach;

abstract class ShopTestBase {
    protected Store store;
    protected Shop shop;

    abstract void setsTheHabits();

    @BeforeEach
    void openShop() {
        store = mock(Store.class);
        when(store.tier(anyLong())).thenThrow(new IllegalStateException("no tiers"));
        shop = new Shop(store);
    }
}
