package library;

public final class Book {
    private final String shelfMark;
    private final String title;

    public Book(String shelfMark, String title) {
        this.shelfMark = shelfMark;
        this.title = title;
    }

    public String shelfMark() {
        return shelfMark;
    }

    public String title() {
        return title;
    }
}
