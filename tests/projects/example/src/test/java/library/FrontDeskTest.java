package library;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.mockito.Mockito.verify;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.mockito.InjectMocks;
import org.mockito.Mock;
import org.mockito.junit.jupiter.MockitoExtension;

@ExtendWith(MockitoExtension.class)
class FrontDeskTest {
    @Mock Catalogue catalogue;
    @Mock Loans loans;
    @InjectMocks FrontDesk desk;

    // Fails until it has stubs: try "Generate stub code" in it.
    @Test
    void lendsABook() {
        Book book = new Book("FIC-42", "Moby-Dick");

        String answer = desk.lend("card-7", "FIC-42");

        assertEquals("Moby-Dick is due in 21 days", answer);
        verify(loans).open("card-7", book);
    }

    @Test
    void refusesAnUnknownBook() {
        assertThrows(IllegalArgumentException.class, () -> desk.lend("card-7", "FIC-0"));
    }
}
