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
class RepairTest {
    @Mock Store store;
    @InjectMocks Shop shop;

    @Test
    void repairANewCall() {
        // The host is sound, and so is this comment.
        when(store.setting( "host" )).thenReturn("example.org");
        when(store.setting("port")).thenReturn("8443"); //+
        assertEquals("example.org:8443", shop.address());
    }

    @Test
    void repairAnotherMethod() {
        when(store.setting("country")).thenReturn("CH"); //-
        when(store.country()).thenReturn("CH"); //+
        assertEquals(8, shop.tax());
    }

    @Test
    void repairAnotherMock() {
        Store branch = mock(Store.class);
        when(store.branch()).thenReturn(branch);
        when(store.country()).thenReturn("PT"); //-
        when(branch.country()).thenReturn("PT"); //+
        assertEquals("PT", shop.branchCountry());
    }

    @Test
    void repairARename() {
        when(store.stockLevel(anyString())) //-
        when(store.stock(anyString())) //+
                .thenReturn(9_000);
        assertEquals("plenty", shop.availability("pen"));
    }

    @Test
    void repairAnAddedParameter() {
        when(store.tier()).thenReturn(Tier.GOLD); //-
        when(store.tier(7L)).thenReturn(Tier.GOLD); //+
        assertEquals(15, shop.discount(7));
    }

    @Test
    void repairADroppedParameter() {
        boolean cached = true; //-
        when(store.stock("pen", cached)).thenReturn(9000); //-
        when(store.stock("pen")).thenReturn(9000); //+
        assertEquals("plenty", shop.availability("pen"));
    }

    @Test
    void repairARetypedParameter() {
        when(store.tier("7")).thenReturn(Tier.SILVER); //-
        when(store.tier(7L)).thenReturn(Tier.SILVER); //+
        assertEquals(5, shop.discount(7));
    }

    @Test
    void repairAWrappedReturnType() {
        when(store.quote()).thenReturn("12 " + "EUR"); //-
        when(store.quote()).thenReturn(CompletableFuture.completedFuture("12 " + "EUR")); //+
        assertEquals("12 EUR", shop.quote());
    }

    @Test
    void repairAnUnwrappedReturnType() {
        when(store.item("pen")).thenReturn(Optional.of(new Item("pen", 5))); //-
        when(store.item("pen")).thenReturn(new Item("pen", 5)); //+
        assertEquals(15, shop.priceOfThree("pen"));
    }

    @Test
    void repairAChangedConstructor() {
        Item item = new Item(5); //-
        Item item = new Item("code", 5); //+
        when(store.item("pen")).thenReturn(item);
        assertEquals(15, shop.priceOfThree("pen"));
    }

    @Test
    void repairAConstructorInsideTheStub() {
        when(store.item("pen")).thenReturn(new Item("pen", 5, true)); //-
        when(store.item("pen")).thenReturn(new Item("pen", 5)); //+
        assertEquals(15, shop.priceOfThree("pen"));
    }

    @Test
    void repairAConstructorThatBecameABuilder() {
        Voucher voucher = new Voucher("SPRING", 20); //-
        Voucher voucher = Voucher.builder().code("SPRING").percent(20).build(); //+
        when(store.voucher()).thenReturn(voucher);
        assertEquals("SPRING -20%", shop.voucher());
    }

    @Test
    void repairAMockOfAnotherType() {
        Locale locale = mock(Locale.class); //-
        when(locale.getCountry()).thenReturn("PT"); //-
        when(store.branch()).thenReturn(locale); //-
        Store branch = mock(Store.class); //+
        when(branch.country()).thenReturn("PT"); //+
        when(store.branch()).thenReturn(branch); //+
        assertEquals("PT", shop.branchCountry());
    }

    @Test
    void repairAValue() {
        when(store.country()).thenReturn("SE"); //-
        when(store.country()).thenReturn("NO"); //+
        assertEquals(25, shop.tax());
    }

    @Test
    void repairAValueInASetter() {
        Customer customer = new Customer();
        customer.setName("Ines");
        customer.setCity("Oporto"); //-
        customer.setCity("Porto"); //+
        when(store.customer(7L)).thenReturn(Optional.of(customer));
        assertEquals("Hello Ines from Porto", shop.greet(7));
    }

    @Test
    void repairAnArgument() {
        when(store.stock("pencil")).thenReturn(9000); //-
        when(store.stock("pen")).thenReturn(9000); //+
        assertEquals("plenty", shop.availability("pen"));
    }

    @Test
    void repairACallThatWentAway() {
        Item unused = new Item("pen", 1); //-
        when(store.item("pen")).thenReturn(unused); //-
        when(store.country()).thenReturn("NO");
        assertEquals(25, shop.tax());
    }

    @Test
    void repairKeepsWhatItCannotModel() {
        when(store.persist(argThat(it -> it.getName() != null))).thenAnswer(call -> call.getArgument(0)); //-
        when(store.save(argThat(it -> it.getName() != null))).thenAnswer(call -> call.getArgument(0)); //+
        assertEquals("Ines", shop.register("Ines").getName());
    }

    @Test
    void repairStubsThatAreOnlyOfUseTogether() {
        when(store.stock("pen")).thenReturn(3); //-
        when(store.stock("ink")).thenReturn(5); //-
        when(store.stock("pad")).thenReturn(7); //-
        when(store.stock("pen", true)).thenReturn(3); //+
        when(store.stock("ink", true)).thenReturn(5); //+
        when(store.stock("pad", true)).thenReturn(7); //+
        assertTrue(List.of(105).contains(shop.kits()));
    }

    @Test
    void repairSeveralAtOnce() {
        when(store.option("host")).thenReturn("example.org"); //-
        when(store.setting("port", 80)).thenReturn("80"); //-
        when(store.setting("host")).thenReturn("example.org"); //+
        when(store.setting("port")).thenReturn("8443"); //+
        assertEquals("example.org:8443", shop.address());
    }

    @Test
    void repairDoesNotMoveAStubOntoAnotherMocksStub() {
        Store spare = mock(Store.class);
        when(store.setting("host")).thenReturn("example.org");
        when(spare.setting("host", 1)).thenReturn("example.org"); //-
        assertEquals("example.org", store.setting("host"));
        verifyNoInteractions(spare);
    }
}
