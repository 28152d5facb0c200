package shop;

import static org.junit.jupiter.api.Assertions.*;
import static org.mockito.Mockito.*;

import java.io.IOException;
import java.math.BigDecimal;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.support.GenericBeanDefinition;
import shop.Studio.Cupboard;
import shop.Studio.Kiln;
import shop.Studio.Order;
import shop.Studio.Sale;
import shop.Studio.Tray;

class StudioTest {
    private final Studio.Workshop workshop = mock(Studio.Workshop.class);
    private final Studio studio = new Studio(workshop);

    @Test
    void aCallIsRefusedAsOftenAsItIsRepeated() {
        when(workshop.ignite()).thenReturn(false, false, true); //+
        assertTrue(studio.light());
        verify(workshop, times(3)).ignite();
    }

    @Test
    void theSecondItemTakesOver() throws Exception {
        Kiln firstKiln = new Kiln(); //+
        firstKiln.setRoom("north"); //+
        Kiln secondKiln = new Kiln(); //+
        secondKiln.setRoom("south"); //+
        when(workshop.kilns()).thenReturn(List.of(firstKiln, secondKiln)); //+
        doThrow(new IOException("heat failed")).when(workshop).heat("north wing"); //+
        assertTrue(studio.heatAny());
        verify(workshop).heat("north wing");
        verify(workshop).heat("south wing");
    }

    @Test
    void variableArgumentsAreSolvedFor() {
        when(workshop.owner()).thenReturn("ADA"); //+
        when(workshop.pots()).thenReturn(7); //+
        when(workshop.cups()).thenReturn(31); //+
        studio.takeStock();
        verify(workshop).log(anyString(), eq("ADA"), any());
        verify(workshop).log(eq("pots: {}"), eq(84));
        verify(workshop).log(eq("cups: {}"), eq(131));
    }

    @Test
    void anIdThatIsPassedOnIsNotZero() {
        Kiln kiln = new Kiln(); //+
        kiln.setId(1L); //+
        when(workshop.kilns()).thenReturn(List.of(kiln)); //+
        when(workshop.degrees(1L)).thenReturn(900); //+
        assertEquals(900, studio.firstDegrees());
    }

    @Test
    void callsDifferInTheirSecondArgument() {
        when(workshop.shelves("mill", "east")).thenReturn(8); //+
        when(workshop.shelves("mill", "west")).thenReturn(5); //+
        assertEquals("8/5", studio.capacity());
    }

    @Test
    void aDocumentBindsToAMap() {
        when(workshop.prices()).thenReturn("{\"vase\":45}"); //+
        int price = studio.prices().get("vase");
        assertEquals(45, price);
    }

    @Test
    void theCheckedPropertyNamesTheKey() {
        when(workshop.getParameter("kiln.id")).thenReturn("4711"); //+
        assertEquals(4711, studio.requestedKiln().getId());
    }

    @Test
    void aFlagIsSpelledOut() {
        when(workshop.getParameter("candlelit")).thenReturn("false"); //+
        assertFalse(studio.isCandlelit());
    }

    @Test
    void aLocalGetsANewValueForTheNextAct() {
        List<Kiln> kilns = List.of(new Kiln());
        when(workshop.kilns()).thenReturn(kilns); //+
        assertSame(kilns.get(0), studio.firstKiln());
        kilns = List.of(new Kiln());
        when(workshop.kilns()).thenReturn(kilns); //+
        assertSame(kilns.get(0), studio.firstKiln());
    }

    @Test
    void anActAfterAThrowHasItsOwnStub() {
        when(workshop.pots()).thenThrow(new IllegalStateException("pots failed")); //+
        assertThrows(IllegalStateException.class, studio::pots);
        doReturn(14).when(workshop).pots(); //+
        assertEquals(14, studio.pots());
    }

    @Test
    void theFirstItemKeepsTheGreatestId() {
        Kiln firstKiln = new Kiln(); //+
        firstKiln.setId(9L); //+
        Kiln secondKiln = new Kiln(); //+
        secondKiln.setId(1L); //+
        when(workshop.kilns()).thenReturn(List.of(firstKiln, secondKiln)); //+
        assertEquals(9, studio.newestKiln());
        assertEquals(2, studio.kilnsInUse());
    }

    @Test
    void theTestsHelperTakesTheSettersValues() {
        when(workshop.kilns()).thenReturn(List.of(kilnIn("yard", 7L))); //+
        Kiln first = studio.firstKiln();
        assertEquals(7, first.getId());
        assertEquals("yard", first.getRoom());
    }

    @Test
    void anExpectedDocumentIsComparedPartByPart() {
        when(workshop.firings()).thenReturn(new long[] {40L, 11L, 73L}); //+
        when(workshop.owner()).thenReturn("Mina"); //+
        assertEquals("{\"firings\":[40,11,73],\"owner\":\"Mina\"}", studio.leaflet());
    }

    @Test
    void anOffsetFromTheClockIsWide() {
        when(workshop.mixedTime()).thenReturn(System.currentTimeMillis() + 60000); //+
        assertTrue(studio.isFresh());
    }

    @Test
    void samplesAreNumberedAsTheyAreRead() {
        Studio.Workshop other = mock(Studio.Workshop.class);
        when(workshop.owner()).thenReturn("owner"); //+
        when(other.owner()).thenReturn("owner2"); //+
        assertFalse(studio.areTwins(other));
    }

    @Test
    void aLaterActMeetsAnException() {
        when(workshop.getParameter("ip")).thenReturn("10.0.0.1"); //+
        when(workshop.isKnown("10.0.0.1")).thenReturn(true); //+
        assertTrue(studio.admits());
        when(workshop.isKnown("10.0.0.1")).thenThrow(new RuntimeException("isKnown failed")); //+
        assertThrows(RuntimeException.class, studio::admits);
    }

    @Test
    void noVariableArgumentsWouldBeAnotherOverload() {
        when(workshop.print(eq("open"), any(Object[].class))).thenReturn("OPEN"); //+
        assertEquals("OPEN", studio.sign());
    }

    @Test
    void anArrayIsMatchedByItsItems() {
        String glaze = "celadon";
        when(workshop.count(new Object[] {glaze, "small", 2026})).thenReturn(17); //+
        assertEquals(17, studio.sold(glaze, "small"));
    }

    @Test
    void theBatchSizeHasItsDefault() {
        when(workshop.limit()).thenReturn(0); //+
        assertEquals(24, studio.batchSize());
    }

    @Test
    void aClassIsFoundByItsName() {
        doReturn(Runnable.class).when(workshop).tool(); //+
        assertEquals("java.lang.Runnable", studio.toolName());
    }

    @Test
    void aSampleSuitsItsKey() {
        when(workshop.getParameter("ip")).thenReturn("10.0.0.1"); //+
        when(workshop.isKnown("10.0.0.1")).thenReturn(true); //+
        assertTrue(studio.admits());
    }

    @Test
    void aLibrarysObjectGetsThePropertyThatIsRead() {
        GenericBeanDefinition genericBeanDefinition = new GenericBeanDefinition(); //+
        genericBeanDefinition.setParentName("wheel"); //+
        when(workshop.plugin()).thenReturn(genericBeanDefinition); //+
        assertEquals("plugin wheel", studio.pluginName());
    }

    @Test
    void aBuilderReturnsItself() {
        Order order = mock(Order.class, RETURNS_SELF); //+
        when(order.price()).thenReturn(25); //+
        when(workshop.order()).thenReturn(order); //+
        assertEquals(25, studio.giftPrice());
    }

    @Test
    void aChainThatLeadsToNoValueIsOneMock() {
        when(workshop.cupboard()).thenReturn(mock(Cupboard.class, RETURNS_DEEP_STUBS)); //+
        assertDoesNotThrow(studio::clean);
    }

    @Test
    void aVoidMethodEndsTheChain() throws Exception {
        Cupboard cupboard = mock(Cupboard.class, RETURNS_DEEP_STUBS); //+
        when(workshop.cupboard()).thenReturn(cupboard); //+
        Tray tray = cupboard.top().front(); //+
        doThrow(new IOException("empty failed")).when(tray).empty(); //+
        assertFalse(studio.tidy());
    }

    @Test
    void aTaskThatIsOnlyHandedOverDoesNotRun() {
        when(workshop.pots()).thenReturn(4); //+
        when(workshop.ignite()).thenReturn(true); //+
        assertTrue(studio.open());
        verify(workshop).later(any());
    }

    @Test
    void aLibrarysConstantIsNamed() {
        when(workshop.getParameter(HttpHeaders.ACCEPT_LANGUAGE)).thenReturn("fi"); //+
        assertEquals("fi", studio.language());
    }

    @Test
    void onlyTheKeyThatNeedsTheClockGetsIt() {
        when(workshop.getParameter("timestamp")) //+
                .thenReturn(String.valueOf(System.currentTimeMillis())); //+
        when(workshop.getParameter("seal")).thenReturn("seal"); //+
        assertTrue(studio.isSigned());
    }

    @Test
    void twoItemsShareTheSumOfAStream() {
        when(workshop.sales()) //+
                .thenReturn(List.of( //+
                        new Sale(new BigDecimal("10.00")), new Sale(new BigDecimal("64.25")))); //+
        assertEquals(new Studio.Takings(2, new BigDecimal("74.25")), studio.takings());
    }

    @Test
    void aMapIsNamedForItsGetter() {
        Map<String, String> labels = new HashMap<>(); //+
        labels.put("glaze", "tenmoku"); //+
        when(workshop.getLabels("yard")).thenReturn(labels); //+
        assertEquals("tenmoku", studio.takeLabel());
    }

    private static Kiln kilnIn(String place, long number) {
        Kiln kiln = new Kiln();
        kiln.setRoom(place);
        kiln.setId(number);
        return kiln;
    }
}
