package library;

public class FrontDesk {
    private final Catalogue catalogue;
    private final Loans loans;

    public FrontDesk(Catalogue catalogue, Loans loans) {
        this.catalogue = catalogue;
        this.loans = loans;
    }

    /** Returns what the reader is told. */
    public String lend(String card, String shelfMark) {
        Book book = catalogue.find(shelfMark).orElseThrow(() -> new IllegalArgumentException("No book " + shelfMark));
        if (!catalogue.isOnShelf(book)) {
            return book.title() + " is out on loan";
        }
        loans.open(card, book);
        return book.title() + " is due in 21 days";
    }
}
