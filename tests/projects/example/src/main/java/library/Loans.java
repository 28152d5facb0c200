package library;

public interface Loans {
    void open(String card, Book book);

    int daysOnLoan(String card);

    int daysOverdue(String card);
}
