package shop;

import static org.junit.jupiter.api.Assertions.*;
import static org.mockito.Mockito.*;

import java.util.*;
import org.junit.jupiter.api.*;
import org.mockito.*;

class RulesTest {
    private final Office.Files files = mock(Office.Files.class);
    private final Office office = new Office(files);

    @Test
    void aDocumentThatIsParsed() {
        when(files.find("theme")).thenReturn("{\"key\":\"dark\"}"); //+
        assertEquals("dark", office.theme());
    }

    @Test
    void aTextThatALibraryBuilds() {
        when(files.find("owner")).thenReturn("Ines"); //+
        assertEquals("{\"name\":\"Ines\"}", office.ownerAsJson());
    }

    @Test
    void aNumberThatALibraryComputes() {
        when(files.pages()).thenReturn(1234); //+
        assertEquals(4936, office.sheets());
    }

    @Test
    void aCollectionThatHasNoGetter() {
        Office.Folder folder = new Office.Folder(); //+
        folder.addLetter("letter"); //+
        when(files.inbox()).thenReturn(folder); //+
        assertTrue(office.hasMail());
    }

    @Test
    void aListThatIsCounted() {
        when(files.names()).thenReturn(List.of("name", "name2", "name3")); //+
        assertEquals(3, office.nameCount());
    }

    @Test
    void aVariableThatIsDeclaredBetweenTwoActs() {
        assertNull(files.owner());
        Customer heir = new Customer();
        heir.setName("Rui");
        when(files.owner()).thenReturn(heir); //+
        assertEquals(heir.getName(), office.ownerName());
    }

    @Test
    void oneOfTwoCalls() {
        when(files.isLocked("desk")).thenReturn(true); //+
        assertEquals("false true", office.access());
    }

    @Test
    void answersThatOnlyHelpTogether() {
        when(files.owner()).thenReturn(Office.read("/customers/ines.json")); //+
        when(files.inbox()).thenReturn(new Office.Folder()); //+
        when(files.find("rota")).thenReturn("clerk"); //+
        assertTrue(office.isReady());
    }

    @Test
    void aKeyThatStandsInTwoPlaces() {
        when(files.find("largest")).thenReturn("atlas"); //+
        when(files.sizes()).thenReturn(Map.of("atlas", 1)); //+
        assertEquals("atlas", office.largest());
    }

    @Test
    void aCaptorThatOnlyAStubCanFill() {
        ArgumentCaptor<Runnable> listener = ArgumentCaptor.forClass(Runnable.class);
        doNothing().when(files).watch(listener.capture()); //+
        office.onChange(() -> {});
        assertNotNull(listener.getValue());
    }

    @Test
    void aSecondCallThatFails() {
        when(files.find("first")).thenReturn("draft"); //+
        when(files.find("second")).thenThrow(new IllegalStateException("find failed")); //+
        assertEquals("only draft", office.second());
    }

    @Test
    void aNeighbourToLearnFrom() {
        when(files.owner()).thenReturn(Office.read("/customers/ines.json"));
        when(files.find("title")).thenReturn("clerk");
        when(files.pages()).thenReturn(12);
        assertEquals("Ines, clerk, 12", office.card());
    }

    @Test
    void allTheStubsOfANeighbour() {
        when(files.owner()).thenReturn(Office.read("/customers/ines.json")); //+
        when(files.find("title")).thenReturn("clerk"); //+
        when(files.pages()).thenReturn(12); //+
        assertEquals(749054691, office.card().hashCode());
    }

    @Test
    void anotherFixtureFile() {
        when(files.owner()).thenReturn(Office.read("/customers/rui.json")); //+
        assertEquals(3, office.ownerName().length());
    }
}
