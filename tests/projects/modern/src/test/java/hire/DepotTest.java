package hire;

import static org.junit.jupiter.api.Assertions.*;
import static org.mockito.Mockito.*;

import hire.Depot.*;
import java.util.List;
import org.junit.jupiter.api.Test;

class DepotTest {
    private final Fleet fleet = mock(Fleet.class);
    private final Depot depot = new Depot(fleet);

    @Test
    void addsTheDeposit() {
        when(fleet.rate(any())).thenReturn(12);
        when(fleet.deposit()).thenReturn(0);
        assertEquals(12, depot.price("tandem"));
        verify(fleet, never()).scrap(); //! idle-oracle: no production code calls `scrap`
    }

    @Test
    void countsTheWornBikes() {
        Bike bike = new Bike();
        bike.setMiles(1200);
        when(fleet.all()).thenReturn(List.of(bike));
        when(fleet.deposit()).thenReturn(30); //! unused-stub: No call
        assertEquals(1, depot.worn());
    }

    @Test
    void addsTheRide() {
        Bike bike = new Bike();
        bike.setMiles(48);
        when(fleet.all()).thenReturn(List.of(bike)); //! wrong-reason: expected `miles` comes straight from this stub
        assertEquals(48, depot.ride(7, 8));
    }

    @Test
    void refusesAnUnknownBike() {
        when(fleet.find(3)).thenThrow(new NoSuchBike()); //! wrong-reason: itself throws the `NoSuchBike`
        assertThrows(NoSuchBike.class, () -> depot.bike(3));
    }

    @Test
    void readsTheLedger() {
        when(fleet.inTransaction(any())).thenReturn(6); //! wrong-reason: never runs the function
        assertEquals(6, depot.audit());
    }

    @Test
    void refusesAYoungRider() {
        assertThrows(IllegalArgumentException.class, () -> depot.book("", 12)); //! wrong-reason: an earlier check
    }

    @Test
    void services() { //! idle-oracle: has no oracle
        depot.service();
    }

    @Test
    void everyBikeHasANumber() {
        for (Bike bike : fleet.all()) {
            assertTrue(bike.getNumber() > 0); //! idle-oracle: never runs
        }
    }
}
