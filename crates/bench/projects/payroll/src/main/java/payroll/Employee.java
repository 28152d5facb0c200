package payroll;

import java.math.BigDecimal;
import java.time.LocalDate;

public record Employee(long id, String name, String iban, Grade grade, BigDecimal hourlyRate, LocalDate hired) {}
