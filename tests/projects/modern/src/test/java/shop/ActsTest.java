package shop;

import static org.junit.jupiter.api.Assertions.*;
import static org.mockito.Mockito.*;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import shop.Theatre.Door;
import shop.Theatre.LineDownException;
import shop.Theatre.NoSuchShowException;
import shop.Theatre.StrikeException;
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
    void eachActHasADocumentOfItsOwn() {
        when(office.settings()).thenReturn("{\"child\":50.0}"); //+
        assertEquals(50.0, theatre.discounts().get("child"));
        assertEquals(1, theatre.discounts().size());
        when(office.settings()).thenReturn("{\"child\":50.0,\"senior\":30.0}"); //+
        assertEquals(30.0, theatre.discounts().get("senior"));
        assertEquals(50.0, theatre.discounts().get("child"));
        assertEquals(2, theatre.discounts().size());
    }

    @Test
    void aDayToComeStaysToCome() {
        when(office.premiere()).thenReturn(LocalDate.now().plusDays(1)); //+
        assertTrue(theatre.isRehearsing());
    }

    @Test
    void anInstantToComeStaysToCome() {
        when(office.holdEnd()).thenReturn(Instant.now().plus(Duration.ofDays(1))); //+
        assertTrue(theatre.isHoldValid());
    }

    @Test
    void daysAreCountedFromToday() {
        when(office.premiere()).thenReturn(LocalDate.now().plusDays(12)); //+
        assertEquals(12, theatre.daysToPremiere());
    }

    private static String rowLike(String start) {
        return argThat(row -> row.startsWith(start));
    }

    @Test
    void aMatcherOfTheTestsOwnIsAMatcher() {
        when(office.isOnline()).thenReturn(true); //+
        when(office.reserve(rowLike("bal"), eq(30))).thenReturn(true); //+
        theatre.reserveForSchool();
        verify(office).reserve(rowLike("bal"), eq(30));
        verify(office).admit("side");
    }

    @Test
    void aStaticMockNeedsNoVariable() throws Exception {
        try (AutoCloseable closer = mockStatic(Theatre.class)::close) {
            when(Theatre.season()).thenReturn("1999"); //+
            assertEquals("Season 1999", theatre.poster());
        }
    }

    @Test
    void aTestMaySleepThroughAHelper() throws InterruptedException {
        Theatre.sleepThroughTheInterval();
        when(office.isOnline()).thenReturn(true); //+
        assertDoesNotThrow(theatre::checkExits);
    }

    @Test
    void aMockIsStubbedBeforeAnotherThreadCallsIt() throws InterruptedException {
        when(office.homeLanguage()).thenReturn("Greek"); //+
        theatre.openFoyer();
        assertEquals("Greek", theatre.language());
    }

    @Test
    void anArrayGetsAnItem() {
        when(office.isOnline()).thenReturn(true); //+
        when(office.exits()).thenReturn(new Door[] {new Door("name")}); //+
        assertEquals(0, theatre.checkExits());
    }

    @Test
    void anExceptionIsBuiltWithItsCause() {
        when(office.exits()) //+
                .thenThrow( //+
                        new StrikeException(500, "exits failed", new IOException("exits failed"))); //+
        assertEquals("strike", theatre.fireDrill());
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
