package shop;

import static org.junit.jupiter.api.Assertions.*;
import static org.mockito.Mockito.*;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import shop.FussyObjects.*;

class FussyObjectsTest {
    private final Barn barn = mock(Barn.class);
    private final FussyObjects fussyObjects = new FussyObjects(barn);

    @Test
    void aConstructorGetsWhatItInsistsOn() {
        when(barn.lane()).thenReturn(new Lane(new Gate("name", 1))); //+
        assertTrue(fussyObjects.hasLane());
    }

    @Test
    void soDoesABuilder() {
        when(barn.crate()).thenReturn(new Crate.Builder().sort("sort").build()); //+
        assertTrue(fussyObjects.hasCrate());
    }

    @Test
    void whatCannotBeBuiltIsMocked() {
        Permit permit = mock(Permit.class); //+
        when(permit.years()).thenReturn(5); //+
        doAnswer(invocation -> { //+
            invocation.<Consumer<Permit>>getArgument(0).accept(permit); //+
            return null; //+
        }).when(barn).inspect(notNull()); //+
        assertEquals(5, fussyObjects.permittedYears());
    }

    @Test
    void noClassIsWrittenRaw() { //-
    void noClassIsWrittenRaw() throws IOException { //+
        Tool<?> tool = mock(Tool.class); //+
        doThrow(new IOException("check failed")).when(tool).check(); //+
        doReturn(tool).when(barn).tool(); //+
        assertFalse(fussyObjects.hasTool());
    }
}
