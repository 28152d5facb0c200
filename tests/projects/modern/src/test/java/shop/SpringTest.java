package shop;

import static org.junit.jupiter.api.Assertions.*;
import static org.mockito.Mockito.*;

import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;

@SpringJUnitConfig(ShopConfiguration.class)
class SpringTest {
    @MockitoBean Store store;
    @Autowired Shop shop;

    @Test
    void aMockedBean() {
        when(store.country()).thenReturn("CH"); //+
        assertEquals(8, shop.tax());
    }

    @Test
    void theSameContextAgain() {
        when(store.tier(7L)).thenReturn(Tier.GOLD); //+
        assertEquals(15, shop.discount(7));
    }
}
