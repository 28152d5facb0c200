package shop;

import static org.junit.jupiter.api.Assertions.*;
import static org.mockito.Mockito.*;

import org.junit.jupiter.api.Test;
import shop.Matching.*;

class MatchingTest {
    private final Workshop workshop = mock(Workshop.class);
    private final Matching matching = new Matching(workshop);

    @Test
    void aLongKeyOfTheTestsOwnTextsIsSpelled() {
        when(workshop.stock( //+
                        "crosses/Malus-domestica-Geheimrat-Doktor-Oldenburg-1897/Malus-domestica-Freiherr-von-Berlepsch-Rot-1880")) //+
                .thenReturn(6); //+
        int stock = matching.stockOfACross(
                "Malus-domestica-Geheimrat-Doktor-Oldenburg-1897",
                "Malus-domestica-Freiherr-von-Berlepsch-Rot-1880");
        assertEquals(6, stock);
    }

    @Test
    void anotherThreadsCallDoesNotLoosenAMatcher() throws InterruptedException {
        when(workshop.newsSince(0L)).thenReturn(6); //+
        assertEquals(6, matching.newsWhileWatching());
    }

    @Test
    void callsDifferInTheirSecondArgument() {
        when(workshop.shelves("mill", "east")).thenReturn(8); //+
        when(workshop.shelves("mill", "west")).thenReturn(5); //+
        assertEquals("8/5", matching.capacity());
    }

    @Test
    void noVariableArgumentsWouldBeAnotherOverload() {
        when(workshop.print(eq("open"), any(Object[].class))).thenReturn("OPEN"); //+
        assertEquals("OPEN", matching.sign());
    }

    @Test
    void anArrayIsMatchedByItsItems() {
        String glaze = "celadon";
        when(workshop.count(new Object[] {glaze, "small", 2026})).thenReturn(17); //+
        assertEquals(17, matching.sold(glaze, "small"));
    }
}
