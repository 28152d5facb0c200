package shop;

import static org.junit.jupiter.api.Assertions.*;
import static org.mockito.Mockito.*;

import java.io.IOException;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.*;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.*;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mockito.*;
import org.mockito.junit.jupiter.MockitoExtension;

@ExtendWith(MockitoExtension.class)
class ValuesTest {
    @Mock Store store;
    @InjectMocks Shop shop;

    @Test
    void partsOfAStringGoToTheSettersThatAreRead() {
        Customer customer = new Customer(); //+
        customer.setName("Ines"); //+
        customer.setCity("Porto"); //+
        when(store.customer(7L)).thenReturn(Optional.of(customer)); //+
        assertEquals("Hello Ines from Porto", shop.greet(7));
    }

    @Test
    void anEnumConstant() {
        when(store.tier(7L)).thenReturn(Tier.GOLD); //+
        assertEquals(15, shop.discount(7));
    }

    @Test
    void aStringThatFeedsASwitch() {
        when(store.country()).thenReturn("CH"); //+
        assertEquals(8, shop.tax());
    }

    @Test
    void aNumberThatFeedsABranch() {
        when(store.stock("pen")).thenReturn(4712); //+
        assertEquals("plenty", shop.availability("pen"));
    }

    @Test
    void aStringThatIsTested() {
        when(store.setting("url")).thenReturn("https://setting"); //+
        assertTrue(shop.isSecure());
    }

    @Test
    void answersThatDifferByArgument() {
        when(store.setting("host")).thenReturn("example.org"); //+
        when(store.setting("port")).thenReturn("8443"); //+
        assertEquals("example.org:8443", shop.address());
    }

    @Test
    void aRecordWhoseNumberIsMultiplied() {
        when(store.item("pen")).thenReturn(new Item("code", 125)); //+
        assertEquals(375, shop.priceOfThree("pen"));
    }

    @Test
    void aListOfRecords() {
        when(store.basket()).thenReturn(List.of(new Item("pen", 1), new Item("ink", 2))); //+
        assertEquals(List.of("pen", "ink"), shop.codes());
    }

    @Test
    void aLombokBuilder() {
        when(store.parcel()).thenReturn(Parcel.builder().address("Quay 4").build()); //+
        assertEquals("Quay 4", shop.shipTo());
    }

    @Test
    void aMapWithTheKeyThatIsLookedUp() {
        when(store.limits()).thenReturn(Map.of("daily", 40)); //+
        assertEquals(40, shop.dailyLimit());
    }

    @Test
    void aBigDecimal() {
        when(store.rate()).thenReturn(new BigDecimal("1.25")); //+
        assertEquals(new BigDecimal("1.25"), shop.rate());
    }

    @Test
    void aDateInsideAString() {
        when(store.opening()).thenReturn(LocalDate.parse("1998-04-30")); //+
        assertEquals("since 1998-04-30", shop.opening());
    }

    @Test
    void aFutureAndTheTestsOwnVariable() {
        String offer = "12 EUR";
        when(store.quote()).thenReturn(CompletableFuture.completedFuture(offer)); //+
        assertEquals(offer, shop.quote());
    }

    @Test
    void aListInsideAString() {
        when(store.setting("mirrors")).thenReturn("north,south"); //+
        assertEquals(2, shop.mirrors().size());
        assertEquals(List.of("//north", "//south"), shop.mirrors());
    }

    @Test
    void aFlux() {
        when(store.deliveries()).thenReturn(Flux.just(new Item("pen", 1), new Item("ink", 2))); //+
        assertEquals(List.of("pen", "ink"), shop.delivered());
    }

    @Test
    void aFutureThatFailed() {
        when(store.quote()) //+
                .thenReturn(CompletableFuture.failedFuture(new RuntimeException("quote failed"))); //+
        assertEquals("none", shop.quoteOrNone());
    }

    @Test
    void anArray() {
        when(store.shelves()).thenReturn(new int[] {42}); //+
        assertEquals(42, shop.firstShelf());
    }

    @Test
    void theClassThatIsTestedFor() {
        when(store.extra()).thenReturn(new Item("pen", 1)); //+
        assertEquals("pen", shop.extra());
    }

    @Test
    void aStringThatNeedsEscapes() {
        when(store.country()).thenReturn("\"a\\u0022\n\ud800"); //+
        assertEquals("\"a\\u0022\n".concat("\ud800"), shop.offThread());
    }

    interface Till {
        int sales();
        int refunds();
        long grams();
        double takings();
        double balance();
        int visitors();
    }

    static String receipt(Till till) {
        return String.format(Locale.ROOT, "%d;%d;%.3f;%.2f;%.2f;%d",
                till.sales(), till.refunds(), till.grams() / 1000.0, till.takings(), till.balance(), till.visitors());
    }

    @Test
    void theFiguresOfAReportGoToTheCallsInOrder() {
        Till till = mock(Till.class);
        when(till.sales()).thenReturn(31); //+
        when(till.grams()).thenReturn(48000L); //+
        when(till.takings()).thenReturn(912.5); //+
        when(till.balance()).thenReturn(-7.25); //+
        when(till.visitors()).thenReturn(64); //+
        assertEquals("31;0;48.000;912.50;-7.25;64", receipt(till));
    }

    interface Command {
        Object[] operands();
    }

    static void obey(Command command) {
        Object[] operands = command.operands();
        String label = (String) operands[0];
        Tier tier = (Tier) operands[1];
        Runnable action = (Runnable) operands[2];
        Objects.hash(label.length(), tier.name(), action.hashCode());
    }

    @Test
    void anArrayWhoseItemsAreCastToDifferentClasses() {
        Command command = mock(Command.class);
        when(command.operands()) //+
                .thenReturn(new Object[] {"operand", Tier.BRONZE, mock(Runnable.class)}); //+
        assertDoesNotThrow(() -> obey(command));
    }
}
