package shop;

import static org.junit.jupiter.api.Assertions.*;
import static org.mockito.Mockito.*;

import com.google.gson.Gson;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import shop.Orchard.*;

class OrchardTest {
    private final Barn barn = mock(Barn.class);
    private final Orchard orchard = new Orchard(barn);
    private final Gson gson = new Gson();

    interface Chores {
        @Due(Season.SPRING)
        void prune();

        @Due(Season.AUTUMN)
        void press(int kilos);
    }

    private static String readFixture(String name) throws IOException {
        try (InputStream file = OrchardTest.class.getResourceAsStream("/leases/" + name)) {
            return new String(file.readAllBytes(), StandardCharsets.UTF_8);
        }
    }

    @Test
    void dataComesFromTheFileThatHasIt() throws IOException {
        when(barn.lease("hill")).thenReturn(gson.fromJson(readFixture("west.json"), Lease.class)); //+
        Lease lease = orchard.lease("hill");
        assertEquals("Jonas", lease.tenant());
        assertEquals(30, lease.years());
    }

    @Test
    void aConstructorGetsWhatItInsistsOn() {
        when(barn.lane()).thenReturn(new Lane(new Gate("name", 1))); //+
        assertTrue(orchard.hasLane());
    }

    @Test
    void soDoesABuilder() {
        when(barn.crate()).thenReturn(new Crate.Builder().sort("sort").build()); //+
        assertTrue(orchard.hasCrate());
    }

    @Test
    void whatCannotBeBuiltIsMocked() {
        Permit permit = mock(Permit.class); //+
        when(permit.years()).thenReturn(5); //+
        doAnswer(invocation -> { //+
            invocation.<Consumer<Permit>>getArgument(0).accept(permit); //+
            return null; //+
        }).when(barn).inspect(notNull()); //+
        assertEquals(5, orchard.permittedYears());
    }

    @Test
    void aMultimapIsReal() {
        Multimap<String, Integer> multimap = ArrayListMultimap.create(); //+
        multimap.put("north", 40); //+
        when(barn.harvest()).thenReturn(multimap); //+
        assertEquals(40, orchard.kilos("north"));
    }

    @Test
    void anObjectIsNotNamedLikeTheResult() {
        Trader expectedTrader = new Trader(); //+
        expectedTrader.setId(4L); //+
        when(barn.trader()).thenReturn(expectedTrader); //+
        Trader trader = orchard.trader();
        assertEquals(4L, trader.getId());
    }

    @Test
    void aRowHasTheKeyThatFoundIt() {
        when(barn.findBySort("medlar")).thenReturn(List.of(new Tree("Old Ned", "medlar"))); //+
        assertEquals("Old Ned", orchard.firstOf("medlar"));
    }

    @Test
    void aKeyOfSeveralPartsIsGivenOnce() {
        String scion = "medlar";
        String stock = "hawthorn";
        when(barn.findBySort("graft/" + scion + "/" + stock)) //+
                .thenReturn(List.of(new Tree("label", "graft/" + scion + "/" + stock))); //+
        assertTrue(orchard.grows(scion, stock));
    }

    @Test
    void aMethodIsOneThatTheFileHasAnnotated() throws Exception {
        when(barn.chore()).thenReturn(Chores.class.getDeclaredMethod("press", int.class)); //+
        assertTrue(orchard.isDue(Season.AUTUMN));
    }

    @Test
    void aMethodComesWithItsClass() throws Exception {
        when(barn.job()).thenReturn(new Job(Chores.class, Chores.class.getDeclaredMethod("prune"))); //+
        assertEquals(Season.SPRING, orchard.seasonOfTheJob());
    }

    @Test
    void aFileIsOneOfTheTestResources() throws IOException {
        when(barn.getLeaseFile()).thenReturn("src/test/resources/leases/west.json"); //+
        assertTrue(orchard.isLeasedTo("Jonas"));
    }

    @Test
    void aLongKeyOfTheTestsOwnTextsIsSpelled() {
        when(barn.stock( //+
                        "crosses/Malus-domestica-Geheimrat-Doktor-Oldenburg-1897/Malus-domestica-Freiherr-von-Berlepsch-Rot-1880")) //+
                .thenReturn(6); //+
        int stock = orchard.stockOfACross(
                "Malus-domestica-Geheimrat-Doktor-Oldenburg-1897",
                "Malus-domestica-Freiherr-von-Berlepsch-Rot-1880");
        assertEquals(6, stock);
    }

    @Test
    void anotherThreadsCallDoesNotLoosenAMatcher() throws InterruptedException {
        when(barn.newsSince(0L)).thenReturn(6); //+
        assertEquals(6, orchard.newsWhileWatching());
    }

    @Test
    void rowsComeInTheOrderThatWasAskedFor() {
        when(barn.findAllOrderByNumberAsc()) //+
                .thenReturn(List.of(new Row(4, "plum"), new Row(9, "pear"))); //+
        var rows = orchard.rowsByCrop();
        assertEquals(9, rows.get("pear"));
        assertEquals(4, rows.get("plum"));
    }

    @Test
    void aPortIsAUsualOne() {
        when(barn.sprinkler()).thenReturn(new Sprinkler("host", 8080)); //+
        assertTrue(orchard.isWatered());
    }

    @Test
    void noClassIsWrittenRaw() { //-
    void noClassIsWrittenRaw() throws IOException { //+
        Tool<?> tool = mock(Tool.class); //+
        doThrow(new IOException("check failed")).when(tool).check(); //+
        doReturn(tool).when(barn).tool(); //+
        assertFalse(orchard.hasTool());
    }

    @Test
    void aCartIsTooHeavy() {
        when(barn.load()).thenReturn(30); //+
        when(barn.getMaxLoad()).thenReturn(3); //+
        assertTrue(orchard.isOverloaded());
    }

    @Test
    void twoObjectsHaveTwoIds() {
        long traderId = 1;
        Trader trader = new Trader(); //+
        trader.setId(traderId); //+
        when(barn.trader()).thenReturn(trader); //+
        Stall stall = new Stall(); //+
        stall.setId(2L); //+
        when(barn.stall()).thenReturn(stall); //+
        when(barn.rents(traderId, 2L)).thenReturn(true); //+
        assertTrue(orchard.hasStall(traderId));
    }

    @Test
    void soIsAnEntry() {
        when(barn.bestRow()).thenReturn(new AbstractMap.SimpleEntry<>("north", 75)); //+
        assertEquals("north=75", orchard.bestRow());
    }

    @Test
    void soIsAValueOfTheJdk() {
        InetSocketAddress relay = InetSocketAddress.createUnresolved("relay", 3128);
        when(barn.proxy()).thenReturn(new Proxy(Proxy.Type.HTTP, relay)); //+
        assertTrue(orchard.goesBy(relay));
    }

    @Test
    void charactersAreSpelled() {
        when(barn.getPassword()).thenReturn("password".toCharArray()); //+
        assertTrue(orchard.isLocked());
    }

    @Test
    void anOrderFails() {
        HttpResponse httpResponse = mock(HttpResponse.class); //+
        when(httpResponse.statusCode()).thenReturn(500); //+
        when(barn.order("quince")).thenReturn(httpResponse); //+
        assertFalse(orchard.order("quince"));
    }

    @Test
    void aNumberIsTheCodesConstant() {
        HttpResponse httpResponse = mock(HttpResponse.class); //+
        when(httpResponse.statusCode()).thenReturn(HttpURLConnection.HTTP_CREATED); //+
        when(barn.order("quince")).thenReturn(httpResponse); //+
        assertTrue(orchard.order("quince"));
    }

    @Test
    void aCleanTextIsPassedOn() {
        String sort = "quince";
        when(barn.normalizeSort(sort)).thenReturn(sort); //+
        when(barn.stock(sort)).thenReturn(14); //+
        assertEquals(14, orchard.stock(sort));
    }

    @Test
    void callsShareATotal() {
        when(barn.stock("pear")).thenReturn(2); //+
        when(barn.stock("plum")).thenReturn(7); //+
        assertEquals(9, orchard.stockOf(List.of("pear", "plum")));
    }

    @Test
    void asksBackOnUnknownPicker() {
        when(barn.isOpen()).thenReturn(true); //+
        when(barn.findPicker("Marit")).thenReturn(null); //+
        assertEquals("Who?", orchard.greet("Marit"));
    }

    @Test
    void aPersonHasTheirOwnAddress() {
        when(barn.findPicker("marit")).thenReturn(new Picker("Marit", "marit@orchard.test")); //+
        assertEquals("Marit", orchard.picker("marit@orchard.test").name());
    }

    @Test
    void aClockCountsInTheTestsTerms() {
        long picked = 1_700_000L;
        when(barn.getTime()).thenReturn(picked * 1000); //+
        assertEquals(picked, orchard.seconds());
    }

    @Test
    void aNumberBeyondABoundIsRound() {
        when(barn.getTime()).thenReturn(90_000_000L); //+
        assertTrue(orchard.isOverripe());
    }

    @Test
    void aTextGoesOnAfterItsPrefix() {
        when(barn.getLabel()).thenReturn("bio-label"); //+
        assertTrue(orchard.isOrganic());
    }

    @Test
    void aGoodResultGivesNothingAsItsCause() {
        when(barn.pay("Marit")).thenReturn(new Payout(true, null)); //+
        assertTrue(orchard.pay("Marit"));
    }

    @Test
    void aClassIsAType() {
        when(barn.load("motto", String.class)).thenReturn("value"); //+
        assertTrue(orchard.hasMotto());
    }

    @Test
    void plantsOneSapling() {
        when(barn.send(any(SaplingOrder.class))).thenReturn(true); //+
        assertTrue(orchard.plant());
    }

    @Test
    void aListenerHearsFromTheMock() {
        AtomicBoolean isRipe = new AtomicBoolean();
        doAnswer(invocation -> { //+
            invocation.<Watcher>getArgument(0).onRipe(barn); //+
            return null; //+
        }).when(barn).watch(any(Watcher.class)); //+
        orchard.onRipe(() -> isRipe.set(true));
        assertTrue(isRipe.get());
    }

    @Test
    void aConstantIsTheTestsVariable() {
        Season due = Season.AUTUMN;
        when(barn.getSeason()).thenReturn(due); //+
        assertEquals(due, orchard.season());
    }
}
