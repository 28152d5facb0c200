package library;

public class LateFees {
    private static final int CENTS_A_DAY = 25;
    private static final int MOST_DAYS_CHARGED = 40;

    private final Loans loans;

    public LateFees(Loans loans) {
        this.loans = loans;
    }

    public int centsOwed(String card) {
        return CENTS_A_DAY * Math.min(loans.daysOverdue(card), MOST_DAYS_CHARGED);
    }
}
