package cinema;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;

public class BoxOffice {
    private static final int MOST_SEATS = 8;

    public interface Shows {
        Optional<Show> find(String film);

        List<Show> upcoming();
    }

    public interface Till {
        void ring(Ticket ticket) throws IOException;
    }

    public static class Show {
        private int price;
        private int sold;

        public int getPrice() { return price; }
        public void setPrice(int price) { this.price = price; }
        public int getSold() { return sold; }
        public void setSold(int sold) { this.sold = sold; }
    }

    public static class Ticket {
        private final int cents;
        private final LocalDate day = LocalDate.now();
        private final String clerk = System.getProperty("user.name");

        Ticket(int cents) { this.cents = cents; }
        public int getCents() { return cents; }
        public LocalDate getDay() { return day; }
        public String getClerk() { return clerk; }
    }

    private final Shows shows;
    private final Till till;

    public BoxOffice(Shows shows, Till till) {
        this.shows = shows;
        this.till = till;
    }

    public void sell(String film, int seats) {
        if (seats > MOST_SEATS) {
            throw new IllegalArgumentException("Too many seats");
        }
        Show show = shows.find(film).orElseThrow(() -> new IllegalStateException("No show of " + film));
        show.setSold(show.getSold() + seats);
        try {
            till.ring(new Ticket(cents(show, seats)));
        } catch (IOException jammed) {
            throw new IllegalStateException("The till is jammed", jammed);
        }
    }

    public int nextPrice() {
        return shows.upcoming().get(0).getPrice();
    }

    public void closeTheBooks() throws IOException {
        Files.write(Paths.get("books.txt"), List.of("closed"));
    }

    private int cents(Show show, int seats) {
        return show.getPrice() * seats;
    }
}
