package shop;

import static org.junit.jupiter.api.Assertions.*;
import static org.mockito.Mockito.*;

import java.util.List;
import org.junit.jupiter.api.Test;
import shop.LaterActs.*;

class LaterActsTest {
    private final Workshop workshop = mock(Workshop.class);
    private final LaterActs laterActs = new LaterActs(workshop);

    @Test
    void aLocalGetsANewValueForTheNextAct() {
        List<Kiln> kilns = List.of(new Kiln());
        when(workshop.kilns()).thenReturn(kilns); //+
        assertSame(kilns.get(0), laterActs.firstKiln());
        kilns = List.of(new Kiln());
        when(workshop.kilns()).thenReturn(kilns); //+
        assertSame(kilns.get(0), laterActs.firstKiln());
    }

    @Test
    void anActAfterAThrowHasItsOwnStub() {
        when(workshop.pots()).thenThrow(new IllegalStateException("pots failed")); //+
        assertThrows(IllegalStateException.class, laterActs::pots);
        doReturn(14).when(workshop).pots(); //+
        assertEquals(14, laterActs.pots());
    }

    @Test
    void aLaterActMeetsAnException() {
        when(workshop.getParameter("ip")).thenReturn("10.0.0.1"); //+
        when(workshop.isKnown("10.0.0.1")).thenReturn(true); //+
        assertTrue(laterActs.admits());
        when(workshop.isKnown("10.0.0.1")).thenThrow(new RuntimeException("isKnown failed")); //+
        assertThrows(RuntimeException.class, laterActs::admits);
    }
}
