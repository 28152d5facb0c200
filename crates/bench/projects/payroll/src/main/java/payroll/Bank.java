package payroll;

import java.io.IOException;
import java.math.BigDecimal;

public interface Bank {
    record Receipt(boolean accepted, String reference) {}

    Receipt transfer(String iban, BigDecimal amount) throws IOException;
}
