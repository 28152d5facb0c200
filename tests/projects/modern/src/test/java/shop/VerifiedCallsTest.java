package shop;

import static org.junit.jupiter.api.Assertions.*;
import static org.mockito.Mockito.*;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import shop.VerifiedCalls.*;

class VerifiedCallsTest {
    private final Workshop workshop = mock(Workshop.class);
    private final VerifiedCalls verifiedCalls = new VerifiedCalls(workshop);

    @Test
    void aCallIsRefusedAsOftenAsItIsRepeated() {
        when(workshop.ignite()).thenReturn(false, false, true); //+
        assertTrue(verifiedCalls.light());
        verify(workshop, times(3)).ignite();
    }

    @Test
    void theSecondItemTakesOver() throws Exception {
        Kiln firstKiln = new Kiln(); //+
        firstKiln.setRoom("north"); //+
        Kiln secondKiln = new Kiln(); //+
        secondKiln.setRoom("south"); //+
        when(workshop.kilns()).thenReturn(List.of(firstKiln, secondKiln)); //+
        doThrow(new IOException("heat failed")).when(workshop).heat("north wing"); //+
        assertTrue(verifiedCalls.heatAny());
        verify(workshop).heat("north wing");
        verify(workshop).heat("south wing");
    }

    @Test
    void variableArgumentsAreSolvedFor() {
        when(workshop.owner()).thenReturn("ADA"); //+
        when(workshop.pots()).thenReturn(7); //+
        when(workshop.cups()).thenReturn(31); //+
        verifiedCalls.takeStock();
        verify(workshop).log(anyString(), eq("ADA"), any());
        verify(workshop).log(eq("pots: {}"), eq(84));
        verify(workshop).log(eq("cups: {}"), eq(131));
    }
}
