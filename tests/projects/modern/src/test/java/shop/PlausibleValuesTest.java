package shop;

import static org.junit.jupiter.api.Assertions.*;
import static org.mockito.Mockito.*;

import org.junit.jupiter.api.Test;
import shop.PlausibleValues.*;

class PlausibleValuesTest {
    private final Barn barn = mock(Barn.class);
    private final PlausibleValues plausibleValues = new PlausibleValues(barn);

    @Test
    void charactersAreSpelled() {
        when(barn.getPassword()).thenReturn("password".toCharArray()); //+
        assertTrue(plausibleValues.isLocked());
    }

    @Test
    void aCleanTextIsPassedOn() {
        String sort = "quince";
        when(barn.normalizeSort(sort)).thenReturn(sort); //+
        when(barn.stock(sort)).thenReturn(14); //+
        assertEquals(14, plausibleValues.stock(sort));
    }

    @Test
    void aTextGoesOnAfterItsPrefix() {
        when(barn.getLabel()).thenReturn("bio-label"); //+
        assertTrue(plausibleValues.isOrganic());
    }

    @Test
    void samplesAreNumberedAsTheyAreRead() {
        Barn other = mock(Barn.class);
        when(barn.owner()).thenReturn("owner"); //+
        when(other.owner()).thenReturn("owner2"); //+
        assertFalse(plausibleValues.areTwins(other));
    }
}
