package shop;

import static org.junit.jupiter.api.Assertions.*;
import static org.mockito.Mockito.*;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import shop.Ferry.Booking;
import shop.Ferry.Cabin;
import shop.Ferry.Deck;
import shop.Ferry.Sailor;

class FamiliesTest {
    private final Ferry.Port port = mock(Ferry.Port.class);
    private final Ferry ferry = new Ferry(port);

    @Test
    void eachArgumentGetsTheVariableWithItsNumber() {
        String town1 = "Oban";
        String town2 = "Mallaig";
        String code2 = "MLG";
        String code1 = "OBN";
        when(port.toCode(town1)).thenReturn(code1); //+
        when(port.toCode(town2)).thenReturn(code2); //+
        assertEquals((code1 + code2).hashCode(), ferry.routeCode(town1, town2));
    }

    @Test
    void eachConstantGetsTheVariableWithItsName() {
        Sailor upperSailor = new Sailor();
        Sailor lowerSailor = new Sailor();
        when(port.watch(Deck.LOWER)).thenReturn(Optional.of(lowerSailor)); //+
        when(port.watch(Deck.UPPER)).thenReturn(Optional.of(upperSailor)); //+
        assertEquals(2, ferry.watches().size());
    }

    @Test
    void variablesNamedForTheItemsAreTheItems() {
        String someFlagName = "alfa";
        String anotherFlagName = "bravo";
        String format = "[%s, %s]";
        when(port.findFlagNames()).thenReturn(new LinkedHashSet<>(List.of(someFlagName, anotherFlagName))); //+
        assertEquals(String.format(format, someFlagName, anotherFlagName).hashCode(), ferry.signalCode());
    }

    @Test
    void keysAndValuesArePaired() {
        String firstCrate = "tea";
        String firstOwner = "Ines";
        String secondCrate = "wool";
        String secondOwner = "Mats";
        Map<String, String> map = new HashMap<>(); //+
        map.put(firstCrate, firstOwner); //+
        map.put(secondCrate, secondOwner); //+
        when(port.manifest()).thenReturn(map); //+
        assertEquals((firstCrate + firstOwner + secondCrate + secondOwner).hashCode(), ferry.manifestCode());
    }

    @Test
    void rowsThatReferToEachOtherAreAddedTogether() {
        String someGuest = "Ines";
        String someView = "sea";
        String anotherGuest = "Mats";
        String anotherView = "funnel";
        when(port.cabins()).thenReturn(List.of(new Cabin("door", someView), new Cabin("door2", anotherView))); //+
        when(port.bookings()).thenReturn(List.of(new Booking(someGuest, "door"), new Booking(anotherGuest, "door2"))); //+
        assertEquals(someView, ferry.viewOf(someGuest));
        assertEquals(anotherView, ferry.viewOf(anotherGuest));
    }

    @Test
    void theNextEntryHasTheNextKeyAndValue() {
        String firstCrate = "tea";
        String firstOwner = "Ines";
        String secondCrate = "wool";
        String secondOwner = "Mats";
        Map<String, String> crates = new HashMap<>(); //+
        crates.put(firstCrate, firstOwner); //+
        crates.put(secondCrate, secondOwner); //+
        Ferry.Hold hold = new Ferry.Hold(); //+
        hold.setCrates(crates); //+
        when(port.hold()).thenReturn(hold); //+
        String cargo = ferry.cargo();
        assertTrue(cargo.contains(firstCrate + "=" + firstOwner));
        assertTrue(cargo.contains(secondCrate + "=" + secondOwner));
    }

    @Test
    void twoObjectsAreSharedAmongTwoCalls() {
        Sailor someSailor = new Sailor();
        Sailor anotherSailor = new Sailor();
        when(port.findSailors("day")).thenReturn(List.of(someSailor)); //+
        when(port.findSailors("night")).thenReturn(List.of(anotherSailor)); //+
        List<Sailor> sailors = ferry.muster();
        assertEquals(2, sailors.size());
        assertSame(someSailor, sailors.get(0));
        assertSame(anotherSailor, sailors.get(1));
    }

    @Test
    void aTextGetsThePiecesThatTheCodeHadDefaultsFor() {
        when(port.getProperty("channel")).thenReturn("72"); //+
        when(port.getProperty("band")).thenReturn("uhf"); //+
        assertEquals("ferry-calling-uhf-72", ferry.radio());
    }
}
