package shop;

import static org.junit.jupiter.api.Assertions.*;
import static org.mockito.Mockito.*;

import java.util.List;
import org.junit.jupiter.api.Test;
import shop.Queries.*;

class QueriesTest {
    private final Barn barn = mock(Barn.class);
    private final Queries queries = new Queries(barn);

    @Test
    void aRowHasTheKeyThatFoundIt() {
        when(barn.findBySort("medlar")).thenReturn(List.of(new Tree("Old Ned", "medlar"))); //+
        assertEquals("Old Ned", queries.firstOf("medlar"));
    }

    @Test
    void aKeyOfSeveralPartsIsGivenOnce() {
        String scion = "medlar";
        String stock = "hawthorn";
        when(barn.findBySort("graft/" + scion + "/" + stock)) //+
                .thenReturn(List.of(new Tree("label", "graft/" + scion + "/" + stock))); //+
        assertTrue(queries.grows(scion, stock));
    }

    @Test
    void asksBackOnUnknownPicker() {
        when(barn.isOpen()).thenReturn(true); //+
        when(barn.findPicker("Marit")).thenReturn(null); //+
        assertEquals("Who?", queries.greet("Marit"));
    }
}
