package shop;

import static org.junit.jupiter.api.Assertions.*;
import static org.mockito.Mockito.*;

import java.io.*;
import java.nio.charset.StandardCharsets;
import java.util.*;
import java.util.concurrent.*;
import org.junit.jupiter.api.*;
import org.springframework.test.util.ReflectionTestUtils;

class ContentTest {
    private final Depot.Feed feed = mock(Depot.Feed.class);
    private final Depot depot = new Depot(feed);

    @Test
    void aStream() throws IOException {
        when(feed.open()) //+
                .thenReturn(new ByteArrayInputStream("Arrivals".getBytes(StandardCharsets.UTF_8))); //+
        assertEquals("Arrivals", depot.heading());
    }

    @Test
    void aReader() throws IOException {
        when(feed.manifest()).thenReturn(new StringReader("tea")); //+
        assertEquals("> tea", depot.firstLine());
    }

    @Test
    void bytesThatSpellAText() {
        when(feed.label()).thenReturn("fragile".getBytes(StandardCharsets.UTF_8)); //+
        assertEquals("fragile", depot.label());
    }

    @Test
    void aDocumentShapedByItsLookups() {
        when(feed.status()).thenReturn("{\"dock\":{\"berth\":14,\"quay\":\"north\"}}"); //+
        assertEquals("north 14", depot.berth());
    }

    @Test
    void aDocumentOfSeveralEntries() {
        when(feed.status()).thenReturn("{\"ships\":[{\"name\":\"Vega\"},{\"name\":\"Orla\"}]}"); //+
        assertEquals(List.of("Vega", "Orla"), depot.ships());
    }

    @Test
    void aDocumentShapedByItsClass() {
        when(feed.manifest()).thenReturn(new StringReader("{\"owner\":\"Rui\",\"weight\":35}")); //+
        Depot.Crate crate = depot.crate();
        assertEquals("Rui", crate.owner());
        assertEquals(35, crate.weight());
    }

    @Test
    void aDocumentThatIsReadAsAMap() {
        when(feed.status()).thenReturn("{\"owner\":\"Rui\"}"); //+
        assertEquals("Rui", depot.owner());
    }

    @Test
    void aBufferIsFilledFromASource() {
        InputStream source = new ByteArrayInputStream("ballast".getBytes(StandardCharsets.UTF_8)); //+
        when(feed.read(any(byte[].class))) //+
                .thenAnswer(invocation -> source.read(invocation.getArgument(0))); //+
        assertEquals("ballast", depot.drain());
    }

    @Test
    void aStreamIsWrittenTo() throws IOException {
        doAnswer(invocation -> { //+
            invocation.<OutputStream>getArgument(0).write("ledger".getBytes(StandardCharsets.UTF_8)); //+
            return null; //+
        }).when(feed).export(any(OutputStream.class)); //+
        assertEquals("ledger", depot.backup());
    }

    @Test
    void aListIsAddedTo() {
        doAnswer(invocation -> { //+
            invocation.<List<String>>getArgument(0).add("K7"); //+
            return null; //+
        }).when(feed).collect(anyList()); //+
        assertEquals("#K7", depot.firstCode());
    }

    @Test
    void aFutureOfTheTestGetsTheCodesArgument() throws Exception {
        CompletableFuture<String> sent = new CompletableFuture<>();
        doAnswer(invocation -> sent.complete(invocation.getArgument(0))).when(feed).dispatch("K7"); //+
        depot.ship("k7");
        assertEquals("K7", sent.get(5, TimeUnit.SECONDS));
    }

    @Test
    void aStubForAnotherThreadStandsBeforeTheActThatStartsIt() throws Exception {
        CompletableFuture<String> sent = new CompletableFuture<>();
        doAnswer(invocation -> sent.complete(invocation.getArgument(0))).when(feed).dispatch("K7"); //+
        depot.shipSoon("k7");
        assertEquals("K7", sent.get());
    }

    @Test
    void aLatchOfTheTestIsCountedDown() throws Exception {
        CountDownLatch flushed = new CountDownLatch(1);
        doAnswer(invocation -> { //+
            flushed.countDown(); //+
            return null; //+
        }).when(feed).flush(); //+
        depot.close();
        assertTrue(flushed.await(5, TimeUnit.SECONDS));
    }

    @Test
    void aMockThatReflectionInjectsIsReadInTheSameWay() {
        Depot bare = new Depot();
        ReflectionTestUtils.setField(bare, "feed", mock(Depot.Feed.class));
        Depot.Feed otherFeed = (Depot.Feed) ReflectionTestUtils.getField(bare, "feed"); //+
        when(otherFeed.label()).thenReturn("glass".getBytes(StandardCharsets.UTF_8)); //+
        assertEquals("glass", bare.label());
    }
}
