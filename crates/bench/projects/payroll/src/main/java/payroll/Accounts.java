package payroll;

import java.math.BigDecimal;
import java.util.function.Supplier;

public interface Accounts {
    BigDecimal taxRate(Grade grade);

    Payslip store(Payslip payslip);

    <T> T inTransaction(Supplier<T> work);
}
