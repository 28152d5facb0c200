package shop;

import static org.junit.jupiter.api.Assertions.*;
import static org.mockito.Mockito.*;

import org.junit.jupiter.api.Test;
import shop.Clocks.*;

class ClocksTest {
    private final Workshop workshop = mock(Workshop.class);
    private final Clocks clocks = new Clocks(workshop);

    @Test
    void aClockCountsInTheTestsTerms() {
        long picked = 1_700_000L;
        when(workshop.getTime()).thenReturn(picked * 1000); //+
        assertEquals(picked, clocks.seconds());
    }

    @Test
    void aNumberBeyondABoundIsRound() {
        when(workshop.getTime()).thenReturn(90_000_000L); //+
        assertTrue(clocks.isOverripe());
    }

    @Test
    void anOffsetFromTheClockIsWide() {
        when(workshop.mixedTime()).thenReturn(System.currentTimeMillis() + 60000); //+
        assertTrue(clocks.isFresh());
    }

    @Test
    void onlyTheKeyThatNeedsTheClockGetsIt() {
        when(workshop.getParameter("timestamp")) //+
                .thenReturn(String.valueOf(System.currentTimeMillis())); //+
        when(workshop.getParameter("seal")).thenReturn("seal"); //+
        assertTrue(clocks.isSigned());
    }
}
