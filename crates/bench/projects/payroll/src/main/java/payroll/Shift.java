package payroll;

public record Shift(int hours, boolean approved) {}
