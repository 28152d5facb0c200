package shop;

import static org.junit.jupiter.api.Assertions.*;
import static org.mockito.Mockito.*;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import shop.Theatre.Door;
import shop.Theatre.LineDownException;
import shop.Theatre.NoSuchShowException;
import shop.Theatre.Ticket;

class ActsTest {
    private final Theatre.Office office = mock(Theatre.Office.class);
    private final Theatre theatre = new Theatre(office);

    @Test
    void eachActReachesAHandlerOfItsOwn() {
        String sql = "select title from shows where number = ?"; //+
        when(office.query(sql, 4)).thenReturn("Medea"); //+
        assertEquals("Medea", theatre.title(4));
        when(office.query(sql, 4)).thenThrow(new NoSuchShowException()); //+
        assertNull(theatre.title(4));
        doThrow(new LineDownException("no dial tone")).when(office).query(sql, 4); //+
        try {
            theatre.title(4);
            fail();
        } catch (Exception thrown) {
            assertEquals("no dial tone", thrown.getMessage());
        }
    }

    @Test
    void aLaterActGetsItsValueFromAnEarlierSource() {
        when(office.homeLanguage()).thenReturn("Greek"); //+
        assertEquals("Greek", theatre.language());
        when(office.getHeader("Chosen-Language")).thenReturn("Welsh"); //+
        assertEquals("Welsh", theatre.language());
    }

    @Test
    void twoActsFailInTwoCalls() {
        when(office.print("A1")).thenThrow(new RuntimeException("jam")); //+
        assertEquals("jam", assertThrows(Exception.class, () -> theatre.reprint("A1")).getMessage());
        when(office.query("select seat from tickets", 1)).thenThrow(new RuntimeException("lock")); //+
        assertEquals("lock", assertThrows(Exception.class, () -> theatre.reprint("A1")).getMessage());
    }

    @Test
    void aCallbackIsNotRunOnlyToThrow() {
        when(office.first(any(Theatre.Reader.class))).thenThrow(new RuntimeException("once")); //+
        assertEquals("once", assertThrows(Exception.class, theatre::firstTitle).getMessage());
        doThrow(new RuntimeException("twice")).when(office).first(any(Theatre.Reader.class)); //+
        assertEquals("twice", assertThrows(Exception.class, theatre::firstTitle).getMessage());
    }

    @Test
    void aFunctionInAConstantIsNotRun() {
        when(office.first(Theatre.TITLE)).thenReturn("first"); //+
        assertTrue(theatre.hasShows());
    }

    @Test
    void anAnswerGoesToTheItemThatTheOracleMeans() {
        when(office.isStaffed("west")).thenReturn(true); //+
        assertEquals(List.of("north", "east"), theatre.unstaffed(List.of("north", "west", "east")));
    }

    @Test
    void oneOfSeveralItemsIsLeftOut() {
        String stalls = "stalls" + System.nanoTime();
        Door[] doors = {new Door(stalls + 1), new Door(stalls + 2), new Door(stalls + 3), new Door(stalls + 4)};
        when(office.isStaffed(anyString())).thenReturn(true, true, true, false); //+
        theatre.open(List.of(doors));
        verify(office).unlock(stalls + 1);
        verify(office).unlock(stalls + 2);
        verify(office).unlock(stalls + 3);
        verify(office, never()).unlock(stalls + 4);
    }

    @Test
    void theCurtainIsTooHeavyToRaise() throws IOException {
        doThrow(new IOException("raise failed")).when(office).raise(); //+
        assertThrows(IllegalStateException.class, theatre::begin);
    }

    @Test
    void theHandlerMakesTheExpectedClass() throws IOException {
        doThrow(new IOException("raise failed")).when(office).raise(); //+
        assertThrows(Theatre.CurtainException.class, theatre::encore);
    }

    @Test
    void anExceptionEndsTheSale() {
        when(office.isOnline()).thenReturn(true); //+
        when(office.hasPaper()).thenReturn(true); //+
        when(office.print("A1")).thenThrow(new LineDownException("print failed")); //+
        assertFalse(theatre.sell("A1"));
        verify(office).hasPaper();
    }

    @Test
    void thePrompterIsHiredAlready() {
        when(office.findRole("prompter")).thenReturn("role"); //+
        theatre.hire();
        verify(office).addRole(anyString());
    }

    @Test
    void theCodeMakesTheTicket() {
        when(office.isMember("Ada")).thenReturn(true); //+
        when(office.memberRow("Ada")).thenReturn("C"); //+
        when(office.memberPrice("Ada")).thenReturn(18); //+
        Ticket ticket = theatre.ticketFor("Ada");
        assertEquals("C", ticket.getRow());
        assertEquals(18, ticket.getPrice());
    }

    @Test
    void aDoorThatStaysShutIsThere() {
        String northDoor = "north";
        String southDoor = "south";
        when(office.doors()).thenReturn(List.of(new Door(northDoor), new Door(southDoor))); //+
        theatre.admitAtOneDoor();
        verify(office).admit(northDoor);
        verify(office, never()).admit(southDoor);
    }

    @Test
    void aFutureIsCompletedWithAnArgumentOfAWiderType() {
        CompletableFuture<List<String>> heard = new CompletableFuture<>();
        doAnswer(invocation -> heard.complete(invocation.getArgument(0))) //+
                .when(office) //+
                .announce(List.of("Five minutes")); //+
        theatre.callActors();
        assertEquals(List.of("Five minutes"), heard.getNow(List.of()));
    }
}
