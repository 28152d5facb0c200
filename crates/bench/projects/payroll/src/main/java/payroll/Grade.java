package payroll;

public enum Grade {
    JUNIOR,
    SENIOR,
    LEAD
}
