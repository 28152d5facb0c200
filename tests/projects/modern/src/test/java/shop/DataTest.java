package shop;

import static org.junit.jupiter.api.Assertions.*;
import static org.mockito.Mockito.*;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import shop.Marina.Berth;
import shop.Marina.Boat;
import shop.Marina.Extra;
import shop.Marina.Refusal;
import shop.Marina.RefusedException;

class DataTest {
    private final LocalDate today = LocalDate.of(2025, 6, 2);
    private final Marina.Harbour harbour = mock(Marina.Harbour.class);
    private final Marina marina = new Marina(harbour);

    @Test
    void aRecordThatNothingReadsIsBuiltWithItsKeyAndTheTestsDate() {
        when(harbour.boatById(7L)).thenReturn(Optional.of(new Boat(7L, "name", 1, today))); //+
        assertTrue(marina.knows(7));
    }

    @Test
    void everyBerthIsTooShort() {
        when(harbour.boatById(7L)).thenReturn(Optional.of(new Boat(7L, "name", 1, today))); //+
        when(harbour.freeBerths()).thenReturn(List.of(new Berth(0))); //+
        assertEquals(-1, marina.spare(7));
    }

    @Test
    void aSumGetsTheTermsOfItsLoop() {
        when(harbour.mooringFee(7L)).thenReturn(150); //+
        when(harbour.extrasOf(7L)).thenReturn(List.of(new Extra(100))); //+
        assertEquals(250, marina.bill(7));
    }

    @Test
    void aWrongCodeIsKeyed() {
        when(harbour.gateCode()).thenReturn("gateCode"); //+
        when(harbour.keyedCode()).thenReturn("keyedCode"); //+
        assertFalse(marina.opensGate());
    }

    @Test
    void anOptionalTextIsLeftOut() {
        when(harbour.mooringFee(7L)).thenReturn(30); //+
        assertEquals(30, marina.sign(7));
    }

    @Test
    void aBoatIsSentAway() throws Exception {
        doThrow(new RefusedException(Refusal.TOO_LONG, "enter failed")).when(harbour).enter(7L); //+
        assertEquals("Anchor outside", marina.enter(7));
    }

    @Test
    void aDateIsMatchedByItsDistanceFromTheTests() {
        when(harbour.tide(today.plusDays(1))).thenReturn(BigDecimal.TEN); //+
        assertEquals(BigDecimal.TEN, marina.tomorrowsTide(today));
    }

    @Test
    void aDateIsMatchedAsTheTestWritesIt() {
        when(harbour.tide(LocalDate.of(2025, 8, 9))).thenReturn(BigDecimal.TEN); //+
        assertEquals(BigDecimal.TEN, marina.tide(LocalDate.of(2025, 8, 9)));
    }

    @Test
    void theClocksDateIsNotSpelledOut() {
        when(harbour.tide(any(LocalDate.class))).thenReturn(BigDecimal.TEN); //+
        assertEquals(BigDecimal.TEN, marina.tideNow());
    }
}
