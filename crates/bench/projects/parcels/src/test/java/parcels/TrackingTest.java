package parcels;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.mockito.BDDMockito.given;
import static org.mockito.Mockito.mock;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class TrackingTest {
    private final Depot depot = mock(Depot.class);
    private final Tracking tracking = new Tracking(depot);

    @Test
    void namesTheLastScan() {
        given(depot.scans("P4")).willReturn(List.of("Porto", "Vigo"));

        assertEquals("Last seen in Vigo", tracking.status("P4"));
    }

    @Test
    void reportsAStrike() {
        given(depot.isOnStrike()).willReturn(true);

        assertEquals("Delayed", tracking.status("P5"));
    }

    @Test
    void labelsWithTheTown() {
        Parcel parcel = new Parcel();
        parcel.setTown("Brno");
        given(depot.find("P6")).willReturn(Optional.of(parcel));

        assertEquals("P6 to Brno", tracking.label("P6"));
    }
}
