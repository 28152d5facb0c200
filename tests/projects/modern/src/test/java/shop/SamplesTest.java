package shop;

import static org.junit.jupiter.api.Assertions.*;
import static org.mockito.Mockito.*;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.mockito.ArgumentCaptor;
import shop.Kennel.Dog;
import shop.Kennel.Note;
import shop.Kennel.Owner;

class SamplesTest {
    private final Kennel.Desk desk = mock(Kennel.Desk.class);
    private final Kennel kennel = new Kennel(desk);

    @Test
    void aFlagThatIsParsedIsSpelledOut() {
        when(desk.getParameter("vaccinated")).thenReturn("false"); //+
        assertEquals(List.of(false), List.of(kennel.isVaccinated()));
    }

    @Test
    void ofEqualVariablesEachColumnGetsItsOwn() {
        int maxDogs = 40;
        int maxCats = 40;
        when(desk.getInt("max_dogs")).thenReturn(maxDogs); //+
        when(desk.getInt("max_cats")).thenReturn(maxCats); //+
        assertEquals(List.of(maxDogs, maxCats), kennel.limits());
    }

    @Test
    void aVariableInsideAnArgumentIsNamed() {
        String name = "Laika";
        when(desk.fetch("/dogs/" + name + "/photo")).thenReturn("laika.png"); //+
        assertEquals("laika.png", kennel.photo(name));
    }

    @Test
    void aCleanedUpNameStaysTheSame() {
        String dog = "Laika";
        when(desk.normalizeName(dog)).thenReturn(dog); //+
        when(desk.pen(dog)).thenReturn(12); //+
        assertEquals(12, kennel.penOf(dog));
    }

    @Test
    void aLongArgumentComesFromItsGetter() {
        Note note = new Note("Bites the postman on Tuesdays");
        when(desk.file(note.text())).thenReturn(true); //+
        assertTrue(kennel.file(note));
    }

    @Test
    void aVerificationWithACaptorLendsItsOtherMatchers() {
        when(desk.send(startsWith("vet@"), eq(new Note("shots")))).thenReturn(true); //+
        assertTrue(kennel.remind("Leeds"));
        ArgumentCaptor<Note> sent = ArgumentCaptor.forClass(Note.class);
        verify(desk).send(startsWith("vet@"), sent.capture());
        assertEquals("shots", sent.getValue().text());
    }

    @Test
    void anArgumentThatIsNotStoredIsReturnedByItsName() {
        Map<String, Integer> weights = Map.of("Laika", 6);
        when(desk.changed(weights)).thenReturn(weights); //+
        assertEquals(1, kennel.countChanged(weights));
    }

    @Test
    void onlyTheStubWithAWildcardChangesItsForm() {
        Class<?> type = String.class;
        doReturn(List.of("value")).when(desk).list(type); //+
        when(desk.pen("all")).thenReturn(2); //+
        assertEquals(List.of(1, 2), kennel.counts(type));
        verify(desk).list(type);
    }

    @Test
    void anIdIsNotThatOfAnotherObject() {
        long ownerId = 31;
        Owner owner = new Owner(); //+
        owner.setId(ownerId); //+
        when(desk.owner()).thenReturn(owner); //+
        Dog dog = new Dog(); //+
        dog.setId(1L); //+
        when(desk.dog()).thenReturn(dog); //+
        when(desk.owns(ownerId, 1L)).thenReturn(true); //+
        assertEquals(ownerId, kennel.ownerOfTheDog());
    }

    @Test
    void noMatcherHasARawType() {
        when(desk.feed(anyIterable(), notNull())).thenReturn(3); //+
        assertEquals(3, kennel.feed());
    }
}
