package parcels;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.when;

import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.mockito.InjectMocks;
import org.mockito.Mock;
import org.mockito.junit.jupiter.MockitoExtension;

@ExtendWith(MockitoExtension.class)
class PostageTest {
    @Mock Depot depot;
    @Mock Tariff tariff;
    @InjectMocks Postage postage;

    @Test
    void chargesByTown() {
        Parcel parcel = new Parcel();
        parcel.setTown("Ghent");
        when(depot.find("P1")).thenReturn(Optional.of(parcel));
        when(tariff.centsTo("Ghent")).thenReturn(450);

        assertEquals(450, postage.cents("P1"));
    }

    @Test
    void addsASurchargeForWeight() {
        Parcel parcel = new Parcel();
        parcel.setTown("Turku");
        parcel.setGrams(3_500);
        when(depot.find("P2")).thenReturn(Optional.of(parcel));
        when(tariff.centsTo("Turku")).thenReturn(700);
        when(tariff.surcharge(3_500)).thenReturn(250);

        assertEquals(950, postage.cents("P2"));
        verify(tariff).surcharge(3_500);
    }

    @Test
    void refusesAHeavyParcel() {
        Parcel parcel = new Parcel();
        parcel.setGrams(31_000);
        when(depot.find("P3")).thenReturn(Optional.of(parcel));

        assertThrows(IllegalArgumentException.class, () -> postage.cents("P3"));
    }
}
