package shop;

import static org.junit.jupiter.api.Assertions.*;
import static org.mockito.Mockito.*;

import org.junit.jupiter.api.Test;
import shop.Clocks.*;

class ClocksTest {
    private final Workshop workshop = mock(Workshop.class);
    private final Clocks clocks = new Clocks(workshop);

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
