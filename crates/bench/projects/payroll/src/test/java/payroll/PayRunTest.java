package payroll;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.when;

import java.io.IOException;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class PayRunTest {
    private final Staff staff = mock(Staff.class);
    private final Accounts accounts = mock(Accounts.class);
    private final Bank bank = mock(Bank.class);
    private final PayRun run = new PayRun(staff, accounts, bank);
    private final Employee mara =
            new Employee(5, "Mara", "NL02 0001", Grade.SENIOR, new BigDecimal("30.00"), LocalDate.of(2019, 5, 2));

    @Test
    void countsOnlyApprovedShifts() {
        when(staff.shiftsOf(5, 3)).thenReturn(List.of(new Shift(8, true), new Shift(5, false), new Shift(6, true)));

        assertEquals(14, run.approvedHours(5, 3));
    }

    @Test
    void deductsTaxFromTheGrossPay() {
        when(staff.find(5)).thenReturn(Optional.of(mara));
        when(accounts.taxRate(Grade.SENIOR)).thenReturn(new BigDecimal("0.35"));
        when(accounts.store(any())).thenAnswer(call -> call.getArgument(0));

        Payslip payslip = run.draw(5, 100);

        assertEquals(new BigDecimal("3000.00"), payslip.getGross());
        assertEquals(new BigDecimal("1950.00"), payslip.getNet());
    }

    @Test
    void aStoredPayslipHasItsId() {
        when(staff.find(5)).thenReturn(Optional.of(mara));
        when(accounts.taxRate(Grade.SENIOR)).thenReturn(BigDecimal.ZERO);
        when(accounts.store(any())).thenAnswer(call -> {
            Payslip stored = call.getArgument(0);
            stored.setId(901L);
            return stored;
        });

        Payslip payslip = run.draw(5, 10);

        assertEquals(901L, payslip.getId());
        assertEquals(5, payslip.getEmployeeId());
    }

    @Test
    void quotesTheBanksReference() throws IOException {
        when(staff.find(5)).thenReturn(Optional.of(mara));
        when(bank.transfer("NL02 0001", new BigDecimal("75.50"))).thenReturn(new Bank.Receipt(true, "TX-44"));

        assertEquals("paid TX-44", run.pay(5, new BigDecimal("75.50")));
    }

    @Test
    void namesWhoseTransferWasRefused() throws IOException {
        when(staff.find(5)).thenReturn(Optional.of(mara));
        when(bank.transfer("NL02 0001", BigDecimal.TEN)).thenReturn(new Bank.Receipt(false, null));

        PayrollException refusal = assertThrows(PayrollException.class, () -> run.pay(5, BigDecimal.TEN));

        assertEquals("Transfer to Mara was refused", refusal.getMessage());
    }

    @Test
    void queuesThePaymentWhenTheBankIsAway() throws IOException {
        when(staff.find(5)).thenReturn(Optional.of(mara));
        when(bank.transfer("NL02 0001", BigDecimal.TEN)).thenThrow(new IOException("timeout"));

        assertEquals("queued", run.pay(5, BigDecimal.TEN));
    }

    @Test
    void aBonusIsAWeeksPay() {
        when(staff.find(5)).thenReturn(Optional.of(mara));
        when(accounts.inTransaction(any())).thenAnswer(call -> call.<Supplier<?>>getArgument(0).get());

        assertEquals(new BigDecimal("1200.00"), run.bonus(5));
    }
}
