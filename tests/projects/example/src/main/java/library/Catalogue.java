package library;

import java.util.Optional;

public interface Catalogue {
    Optional<Book> find(String shelfMark);

    boolean isOnShelf(Book book);
}
