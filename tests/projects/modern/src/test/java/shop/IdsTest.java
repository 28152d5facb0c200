package shop;

import static org.junit.jupiter.api.Assertions.*;
import static org.mockito.Mockito.*;

import java.util.List;
import org.junit.jupiter.api.Test;
import shop.Ids.*;

class IdsTest {
    private final Workshop workshop = mock(Workshop.class);
    private final Ids ids = new Ids(workshop);

    @Test
    void twoObjectsHaveTwoIds() {
        long traderId = 1;
        Trader trader = new Trader(); //+
        trader.setId(traderId); //+
        when(workshop.trader()).thenReturn(trader); //+
        Stall stall = new Stall(); //+
        stall.setId(2L); //+
        when(workshop.stall()).thenReturn(stall); //+
        when(workshop.rents(traderId, 2L)).thenReturn(true); //+
        assertTrue(ids.hasStall(traderId));
    }

    @Test
    void anIdThatIsPassedOnIsNotZero() {
        Kiln kiln = new Kiln(); //+
        kiln.setId(1L); //+
        when(workshop.kilns()).thenReturn(List.of(kiln)); //+
        when(workshop.degrees(1L)).thenReturn(900); //+
        assertEquals(900, ids.firstDegrees());
    }

    @Test
    void theFirstItemKeepsTheGreatestId() {
        Kiln firstKiln = new Kiln(); //+
        firstKiln.setId(9L); //+
        Kiln secondKiln = new Kiln(); //+
        secondKiln.setId(1L); //+
        when(workshop.kilns()).thenReturn(List.of(firstKiln, secondKiln)); //+
        assertEquals(9, ids.newestKiln());
        assertEquals(2, ids.kilnsInUse());
    }
}
