package shop;

import static org.junit.jupiter.api.Assertions.*;
import static org.mockito.Mockito.*;

import java.io.InterruptedIOException;
import java.lang.reflect.Method;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.Test;
import shop.Library.Errand;
import shop.Library.Slip;

class LibraryTest {
    private final Library.Desk desk = mock(Library.Desk.class);
    private final Library library = new Library(desk);

    @Test
    void theHandlerTestsForASubclass() throws Exception {
        doThrow(new InterruptedIOException("reserve failed")).when(desk).reserve(); //+
        assertThrows(Library.BusyException.class, () -> library.hold());
    }

    @Test
    void aClockGoesForwardByEvenSteps() {
        when(desk.millis()).thenReturn(0L); //+
        library.visit();
        when(desk.millis()).thenReturn(30L); //+
        library.visit();
        when(desk.millis()).thenReturn(60L); //+
        library.visit();
        when(desk.millis()).thenReturn(90L); //+
        assertEquals(2, library.visitsWithin(60));
    }

    @Test
    void onlyTheKeyThatMattersIsStubbed() {
        when(desk.field("author")).thenReturn("Okri"); //+
        assertEquals("Okri", library.label());
    }

    @Test
    void eachPartOfAnObjectComesFromItsKey() {
        when(desk.field("title")).thenReturn("Tides"); //+
        when(desk.field("author")).thenReturn("Okri"); //+
        when(desk.field("room")).thenReturn("East"); //+
        when(desk.field("shelf")).thenReturn("Top"); //+
        assertEquals(new Library.Entry("Tides", "Okri", "East", "Top"), library.entry());
    }

    @Test
    void theExpectedObjectGivesItsParts() {
        Library.Entry expected = new Library.Entry("Tides", "Okri", null, null);
        when(desk.field("title")).thenReturn(expected.title()); //+
        when(desk.field("author")).thenReturn(expected.author()); //+
        assertEquals(expected, library.entry());
    }

    @Test
    void aMethodIsARealOne() throws Exception {
        when(desk.handler()).thenReturn(Object.class.getMethod("toString")); //+
        assertFalse(library.isRetired());
    }

    @Test
    @Deprecated
    void theTestItselfHasTheAnnotation() throws Exception {
        Method method = getClass().getDeclaredMethod("theTestItselfHasTheAnnotation"); //+
        when(desk.handler()).thenReturn(method); //+
        assertTrue(library.isRetired());
    }

    @Test
    void theNextItemHasTheNextVariable() {
        String firstCode = "atlas";
        String secondCode = "globe";
        Slip slip = slip("code", Errand.LEND); //+
        when(desk.slips()) //+
                .thenReturn(List.of(new Slip(firstCode, 1), new Slip(secondCode, 2), slip)); //+
        assertEquals(2, library.found(firstCode, secondCode));
    }

    @Test
    void aLabelInAPrintedTextSaysWhichAnswerIsMeant() {
        when(desk.pause()).thenReturn(4500L); //+
        assertTrue(library.status().contains("\"pause\":4500"));
    }

    @Test
    void aSettingHasItsDefault() {
        when(desk.getProperty("loan", "P14D")).thenReturn("P14D"); //+
        assertTrue(library.loanDays() > 7);
    }

    @Test
    void aTextIsScannedByItsCharacters() {
        when(desk.mark()).thenReturn("R/mark"); //+
        assertTrue(library.isReference());
    }

    @Test
    void aDocumentStandsInAGenericEnvelope() {
        when(desk.catalogue()).thenReturn("{\"data\":{\"pages\":320},\"status\":200}"); //+
        assertEquals(320, library.newest().pages);
    }

    @Test
    void aHelperEncodesTheBytes() {
        when(desk.card()).thenReturn(encoded("Noor")); //+
        assertEquals("Noor", library.holder());
    }

    @Test
    void whatMustNeverHappenGetsItsChance() {
        Slip shelveSlip = slip("atlas", Errand.SHELVE); //+
        Slip lendSlip = slip("almanac", Errand.LEND); //+
        when(desk.slips()).thenReturn(List.of(shelveSlip, lendSlip)); //+
        library.work();
        verify(desk).shelve("atlas");
        verify(desk, never()).lend("almanac");
    }

    private static byte[] encoded(String holder) {
        return Base64.getEncoder().encode(holder.getBytes(StandardCharsets.UTF_8));
    }

    private static Slip slip(String code, Errand errand) {
        return new Slip(code, errand.ordinal());
    }
}
