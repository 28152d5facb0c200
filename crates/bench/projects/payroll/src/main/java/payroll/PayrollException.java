package payroll;

public class PayrollException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public PayrollException(String message) {
        super(message);
    }
}
