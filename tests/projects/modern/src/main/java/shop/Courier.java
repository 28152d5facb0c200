package shop;

import java.nio.charset.StandardCharsets;
import java.text.MessageFormat;
import java.time.Instant;
import java.time.LocalDate;
import java.time.Year;
import java.time.ZoneId;
import java.util.Base64;

/** Code that mixes the machine and the moment into what it asks of its collaborator, or into what it makes of an answer. */
public class Courier {
    public interface Depot {
        String track(String parcel, String detail);
        int lanes(int wanted);
        String key();
        Instant loadedAt();
        String bestBefore();
        int builtIn();
    }

    private static final String KEY = System.getProperty("courier.key");
    private final int lanes = Runtime.getRuntime().availableProcessors();
    private final Depot depot;

    public Courier(Depot depot) { this.depot = depot; }

    public String signed(String parcel) {
        return "at " + depot.track(parcel, Base64.getEncoder().encodeToString(("courier:" + KEY).getBytes(StandardCharsets.UTF_8)));
    }

    public String today(String parcel) { return "at " + depot.track(parcel + "/1", "round-" + LocalDate.now()); }

    public String weighed(String parcel) { return "at " + depot.track(parcel, MessageFormat.format("{0} kg", 2.5)); }

    public int openLanes() { return depot.lanes(lanes) + 1; }

    public String unlock() { return KEY.equals(depot.key()) ? "open" : "locked for " + KEY; }

    public boolean leftAtDawn() { return depot.loadedAt().equals(LocalDate.of(2001, 3, 4).atTime(6, 0).atZone(ZoneId.systemDefault()).toInstant()); }

    public boolean isFresh() {
        String printed = depot.bestBefore();
        return LocalDate.parse(printed == null ? "2001-03-04" : printed).isAfter(LocalDate.now());
    }

    public String label() { return new java.io.File("").getAbsolutePath() + "/labels/" + depot.key(); }

    public String echo() { return depot.key(); }

    public int vanAge() { return Year.now().getValue() - depot.builtIn(); }
}
