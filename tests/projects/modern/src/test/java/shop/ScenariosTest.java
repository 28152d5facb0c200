package shop;

import static org.junit.jupiter.api.Assertions.*;
import static org.mockito.Mockito.*;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import shop.Ferry.Sailor;

class ScenariosTest {
    private final Ferry.Port port = mock(Ferry.Port.class);
    private final Ferry ferry = new Ferry(port);
    private String routeId = "1";

    private static Sailor sailor(String name, int rank) {
        Sailor sailor = new Sailor();
        sailor.setName(name);
        sailor.setRank(rank);
        return sailor;
    }

    @Test
    void aSoundShipSails() {
        when(port.moor("bow")).thenReturn(2); //+
        when(port.weightLimits()).thenReturn(List.of(1)); //+
        when(port.isInspected()).thenReturn(true); //+
        assertEquals(2, ferry.tieUp("bow"));
        assertTrue(ferry.mayLeave());
    }

    @Test
    void sailsWhenChecksAreDisabled() {
        when(port.moor("bow")).thenReturn(2); //+
        assertEquals(2, ferry.tieUp("bow"));
        assertTrue(ferry.mayLeave());
    }

    @Test
    void retriesInFog() throws IOException {
        when(port.signal()).thenThrow(new IOException("signal failed")).thenReturn(7); //+
        assertEquals(7, ferry.hail());
    }

    @Test
    void aGoodReplyIsTheUsualOne() {
        when(port.getStatusCode()).thenReturn(200); //+
        assertTrue(ferry.isAnswered());
    }

    @Test
    void aResultStaysOutOfTheStubs() {
        when(port.moor("bow")).thenReturn(5); //+
        int turns = ferry.tieUp("bow");
        assertEquals(5, turns);
        reset(port);
        when(port.moor("stern")).thenReturn(5); //+
        turns = ferry.tieUp("stern");
        assertEquals(5, turns);
    }

    @Test
    void aLoggerStaysOff() {
        Ferry.Logger log = mock(Ferry.Logger.class);
        when(port.moor("bow")).thenReturn(5); //+
        when(port.isInspected()).thenReturn(true); //+
        assertEquals(5, ferry.tieUp(log, "bow"));
    }

    @Test
    void aBlankObjectComesFromTheHelper() {
        when(port.captain()).thenReturn(sailor("name", 1)); //+
        assertTrue(ferry.isCommanded());
    }

    @Test
    void aHelperThatStubsIsCalledAhead() {
        Ferry.Logger logger = talkative(); //+
        when(port.logger()).thenReturn(logger); //+
        assertTrue(ferry.isTalkative());
    }

    private static Ferry.Logger talkative() {
        Ferry.Logger logger = mock(Ferry.Logger.class);
        when(logger.isDebugEnabled()).thenReturn(true);
        return logger;
    }

    @Test
    void aGeneralExceptionReplacesTheDeclaredOne() throws IOException { //-
    void aGeneralExceptionReplacesTheDeclaredOne() throws Exception { //+
        when(port.sound()).thenReturn(30); //+
        assertEquals(30, ferry.depth());
    }

    @Test
    void theHelperGetsTheKeyOfTheLookUp() {
        String cook = "Mats";
        when(port.findSailor(cook)).thenReturn(sailor(cook, 1)); //+
        assertTrue(ferry.employs(cook));
    }

    @Test
    void aTextIsJoinedFromTheVariablesInIt() {
        String first = "Oban";
        String last = "Mallaig";
        when(port.towns()).thenReturn(first + "," + last); //+
        assertEquals(List.of(first, last), ferry.stops());
    }

    @Test
    void aDrawHasOneOutcome() {
        Sailor sailor = new Sailor(); //+
        sailor.setName("Ines"); //+
        when(port.pilots()).thenReturn(List.of(sailor)); //+
        assertEquals("Ines", ferry.pilot());
    }

    @Test
    void departsOnceGranted() {
        when(port.clearance()).thenReturn("granted"); //+
        when(port.weight()).thenReturn(90); //+
        assertEquals(90, ferry.depart());
    }

    @Test
    void aNewMockIsStubbedBeforeEachAct() {
        Ferry.Tide tide = mock(Ferry.Tide.class); //+
        when(tide.level()).thenReturn(4); //+
        when(port.tide()).thenReturn(tide); //+
        Ferry.Tide first = ferry.tide();
        assertEquals(4, ferry.levelOf(first));
        when(tide.level()).thenReturn(7); //+
        assertEquals(7, ferry.levelOf(first));
    }

    @Test
    void aFlagIsSpelledOut() {
        when(port.getParameter("cars")).thenReturn("false"); //+
        assertFalse(ferry.takesCars());
    }

    @Test
    void ofTwoEqualVariablesTheNamesakeIsMatched() {
        Ferry.Tariff tariff = mock(Ferry.Tariff.class);
        String day = "1";
        when(tariff.fare(routeId)).thenReturn(8); //+
        assertEquals(9, ferry.price(tariff, routeId, day));
    }

    @Test
    void aLongClassGetsAShortLocal() {
        Ferry.PassengerCompartmentVentilationSchedule ventilationSchedule = //+
                mock(Ferry.PassengerCompartmentVentilationSchedule.class); //+
        when(ventilationSchedule.hours()).thenReturn(40); //+
        when(port.ventilation()).thenReturn(ventilationSchedule); //+
        assertEquals(40, ferry.airing());
    }

    @Test
    void aLocalIsNamedForTheInterface() {
        Ferry.TimetableImpl timetable = new Ferry.TimetableImpl(); //+
        timetable.setTrips(6); //+
        when(port.timetable()).thenReturn(timetable); //+
        assertEquals(6, ferry.trips());
    }
}
