package shop;

import static org.junit.jupiter.api.Assertions.*;
import static org.mockito.Mockito.*;

import java.util.List;
import org.junit.jupiter.api.Test;
import shop.Naming.*;

class NamingTest {
    private final Workshop workshop = mock(Workshop.class);
    private final Naming naming = new Naming(workshop);

    @Test
    void anObjectIsNotNamedLikeTheResult() {
        Trader expectedTrader = new Trader(); //+
        expectedTrader.setId(4L); //+
        when(workshop.trader()).thenReturn(expectedTrader); //+
        Trader trader = naming.trader();
        assertEquals(4L, trader.getId());
    }

    @Test
    void aMapIsNamedForItsGetter() {
        Map<String, String> labels = new HashMap<>(); //+
        labels.put("glaze", "tenmoku"); //+
        when(workshop.getLabels("yard")).thenReturn(labels); //+
        assertEquals("tenmoku", naming.takeLabel());
    }

    @Test
    void aConstantIsTheTestsVariable() {
        Season due = Season.AUTUMN;
        when(workshop.getSeason()).thenReturn(due); //+
        assertEquals(due, naming.season());
    }

    @Test
    void aLibrarysConstantIsNamed() {
        when(workshop.getParameter(HttpHeaders.ACCEPT_LANGUAGE)).thenReturn("fi"); //+
        assertEquals("fi", naming.language());
    }

    @Test
    void theTestsHelperTakesTheSettersValues() {
        when(workshop.kilns()).thenReturn(List.of(kilnIn("yard", 7L))); //+
        Kiln first = naming.firstKiln();
        assertEquals(7, first.getId());
        assertEquals("yard", first.getRoom());
    }

    private static Kiln kilnIn(String place, long number) {
        Kiln kiln = new Kiln();
        kiln.setRoom(place);
        kiln.setId(number);
        return kiln;
    }
}
