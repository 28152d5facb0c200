package shop;

import static org.junit.jupiter.api.Assertions.*;
import static org.mockito.Mockito.*;

import java.time.LocalDate;
import java.util.*;
import java.util.function.Function;
import org.junit.jupiter.api.*;
import shop.Billing.*;

class StrengthTest {
    private final Ledger ledger = mock(Ledger.class);
    private final Billing billing = new Billing(ledger);

    @Test
    void whatIsSavedComesBack() {
        when(ledger.postage("PT")).thenReturn(90); //+
        when(ledger.save(any(Bill.class))).thenAnswer(invocation -> invocation.getArgument(0)); //+
        assertEquals(1090, billing.charge(1000).getCents());
    }

    @Test
    void noTermOfASumIsZero() {
        when(ledger.postage("PT")).thenReturn(850); //+
        when(ledger.duty()).thenReturn(100); //+
        assertEquals(950, billing.shipping());
    }

    @Test
    void aFilterOnAStateGetsARowInAnother() {
        when(ledger.claims()) //+
                .thenReturn(List.of(new Claim(Stage.AGREED), new Claim(Stage.WITHDRAWN))); //+
        assertEquals(1, billing.agreed());
    }

    @Test
    void whatIsSavedGetsItsId() {
        when(ledger.save(any(Bill.class))).thenAnswer(invocation -> { //+
            Bill bill = invocation.getArgument(0); //+
            bill.setId(77L); //+
            return bill; //+
        }); //+
        assertEquals(77L, billing.charge(1000).getId());
    }

    @Test
    void eachKeyGetsTheFixtureThatHasIt() {
        Bill rent = Bill.of(4, 700);
        Bill water = Bill.of(9, 50);
        when(ledger.bill(9L)).thenReturn(Optional.of(water)); //+
        when(ledger.bill(4L)).thenReturn(Optional.of(rent)); //+
        assertEquals(1250, billing.both(9, 4));
    }

    @Test
    void aValueLeadsToTheStubThatIsThere() {
        when(ledger.postage("Porto")).thenReturn(120);
        Customer customer = new Customer(); //+
        customer.setCity("Porto"); //+
        when(ledger.payer(3L)).thenReturn(customer); //+
        assertEquals(120, billing.postageOf(3));
    }

    @Test
    void aDateIsSolvedBackwards() {
        when(ledger.today()).thenReturn(LocalDate.parse("2024-02-20")); //+
        assertEquals(LocalDate.of(2024, 3, 5), billing.deadline());
    }

    @Test
    void aFormattedDateIsReadBack() {
        when(ledger.today()).thenReturn(LocalDate.parse("2024-02-20")); //+
        assertEquals("Due 05.03.2024", billing.heading());
    }

    @Test
    void aMapperRunsOnTheTestsRow() {
        Row row = mock(Row.class);
        when(row.text("city")).thenReturn("Faro"); //+
        when(ledger.query(eq("payers"), notNull())) //+
                .thenAnswer(invocation -> //+
                        List.of(invocation.<Function<Row, Object>>getArgument(1).apply(row))); //+
        assertEquals(List.of("Faro!"), billing.cities());
    }

    @Test
    void aFilterGetsARowToDrop() {
        Bill firstBill = new Bill(); //+
        firstBill.setCents(540); //+
        Bill paidBill = new Bill(); //+
        paidBill.setCents(640); //+
        paidBill.setPaid(true); //+
        Bill thirdBill = new Bill(); //+
        thirdBill.setCents(100); //+
        when(ledger.bills()).thenReturn(List.of(firstBill, paidBill, thirdBill)); //+
        assertEquals(640, billing.unpaid());
    }

    @Test
    void aCallThatMustNotComeGetsItsChance() {
        when(ledger.letters()) //+
                .thenReturn(List.of(new Letter(Delivery.POST), new Letter(Delivery.FAX))); //+
        billing.dispatch(false);
        verify(ledger).archive(1);
        verify(ledger, never()).submit(0);
    }

    @Test
    void anOldBillIsOverdue() {
        Bill bill = new Bill(); //+
        bill.setDue(LocalDate.parse("2024-04-30")); //+
        when(ledger.reminder(6L)).thenReturn(bill); //+
        when(ledger.postage("PT")).thenReturn(15); //+
        assertTrue(billing.isOverdue(6));
        assertEquals(15, ledger.postage("PT"));
    }

    @Test
    void anExceptionThatIsHandled() {
        doThrow(new LedgerDown("archive failed")).when(ledger).archive(5L); //+
        assertEquals("later", billing.close(5));
    }

    @Test
    void theCodeMakesTheExceptionThatItWraps() {
        when(ledger.postage("NO")).thenReturn(99); //+
        assertThrows(IllegalStateException.class, () -> billing.frank("NO"));
    }
}
