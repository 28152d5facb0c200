package shop;

import static org.junit.jupiter.api.Assertions.*;
import static org.mockito.Mockito.*;

import java.io.IOException;
import org.junit.jupiter.api.Test;

class TitleTest {
    private final Library.Desk desk = mock(Library.Desk.class);
    private final Library library = new Library(desk);

    @Test
    void signsWhenPenNameIsNull() {
        when(desk.penName()).thenReturn(null); //+
        when(desk.legalName()).thenReturn("legalName"); //+
        assertEquals(1, library.initials());
    }

    @Test
    void measuresAnEmptyShelf() {
        Library.Shelf shelf = fullShelf();
        when(shelf.next()).thenReturn(false); //+
        assertEquals(0, library.letters(shelf));
    }

    @Test
    void admitsWithTheRightPin() {
        when(desk.isOpen()).thenReturn(true); //+
        when(desk.staffPin()).thenReturn("staffPin"); //+
        when(desk.typed()).thenReturn("staffPin"); //+
        assertTrue(library.admitsStaff());
    }

    @Test
    void refusesALoanForFines() {
        when(desk.isOpen()).thenReturn(true); //+
        when(desk.isMember()).thenReturn(true); //+
        when(desk.fines()).thenReturn(1); //+
        assertThrows(IllegalStateException.class, () -> library.borrow());
    }

    @Test
    void reserveFails() throws Exception {
        doThrow(new IOException("reserve failed")).when(desk).reserve(); //+
        assertFalse(library.order());
    }

    @Test
    void triesAgainOnIOException() throws Exception {
        when(desk.fetch()).thenThrow(new IOException("fetch failed")).thenReturn(4); //+
        assertEquals(4, library.stock());
    }

    private static Library.Shelf fullShelf() {
        Library.Shelf shelf = mock(Library.Shelf.class);
        when(shelf.next()).thenReturn(true, false);
        return shelf;
    }
}
