package shop;

import java.net.URI;
import java.time.DayOfWeek;
import java.util.Optional;
import java.util.UUID;

/** Parses the texts that its collaborator gives it. */
public class Forms {
    public interface Workshop {
        String glaze();

        String firingDay();

        String batch();

        String supplierUrl();

        String shelfMark();

        int count(Glaze glaze, DayOfWeek day);

        int weigh(UUID batch);

        int stockAt(URI address);

        int tare();
    }

    public static class JamException extends RuntimeException {
        private JamException() {}
    }

    public enum Glaze {
        MATT,
        GLOSS
    }

    private final Workshop workshop;

    public Forms(Workshop workshop) {
        this.workshop = workshop;
    }

    public int planned() {
        return workshop.count(Glaze.valueOf(workshop.glaze()), DayOfWeek.valueOf(workshop.firingDay()));
    }

    public int weight() {
        return workshop.weigh(UUID.fromString(workshop.batch()));
    }

    public Optional<Integer> tare() {
        try {
            return Optional.of(workshop.tare());
        } catch (JamException jam) {
            return Optional.empty();
        }
    }

    public int clay() {
        return workshop.stockAt(URI.create(workshop.supplierUrl() + "/clay"));
    }

    public String placeIn(String room) {
        return workshop.shelfMark().substring(room.length());
    }

    public String sign() {
        return workshop.glaze().toUpperCase(java.util.Locale.ROOT) + "!";
    }
}
