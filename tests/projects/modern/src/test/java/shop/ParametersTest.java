package shop;

import static org.junit.jupiter.api.Assertions.*;
import static org.mockito.Mockito.*;

import org.junit.jupiter.api.Test;
import shop.Parameters.*;

class ParametersTest {
    private final Workshop workshop = mock(Workshop.class);
    private final Parameters parameters = new Parameters(workshop);

    @Test
    void theCheckedPropertyNamesTheKey() {
        when(workshop.getParameter("kiln.id")).thenReturn("4711"); //+
        assertEquals(4711, parameters.requestedKiln().getId());
    }

    @Test
    void aFlagIsSpelledOut() {
        when(workshop.getParameter("candlelit")).thenReturn("false"); //+
        assertFalse(parameters.isCandlelit());
    }

    @Test
    void aSampleSuitsItsKey() {
        when(workshop.getParameter("ip")).thenReturn("10.0.0.1"); //+
        when(workshop.isKnown("10.0.0.1")).thenReturn(true); //+
        assertTrue(parameters.admits());
    }
}
