package shop;

import java.io.IOException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** Code that a mock's defaults lead to the right result for the wrong reason, and code that works on several keys. */
public class Ferry {
    public enum Deck { UPPER, LOWER, CARGO }

    public static class Sailor {
        private String name;
        private int rank;

        public String getName() { return name; }
        public void setName(String name) { this.name = name; }
        public int getRank() { return rank; }
        public void setRank(int rank) { this.rank = rank; }
    }

    public static class Hold {
        private Map<String, String> crates;

        public Map<String, String> getCrates() { return crates; }
        public void setCrates(Map<String, String> crates) { this.crates = crates; }
    }

    public record Cabin(String door, String view) {}

    public record Booking(String guest, String door) {}

    public static class Tariff {
        public int fare(String routeId) { return 0; }
    }

    public interface Tide {
        int level();
    }

    public interface Logger {
        boolean isDebugEnabled();
        void debug(String text);
    }

    public interface PassengerCompartmentVentilationSchedule {
        int hours();
    }

    public static class TimetableImpl {
        private int trips;

        public int getTrips() { return trips; }
        public void setTrips(int trips) { this.trips = trips; }
    }

    public interface Port {
        String getName();
        List<Integer> weightLimits();
        boolean isInspected();
        int weight();
        int signal() throws IOException;
        int getStatusCode();
        int moor(String rope);
        int sound() throws Exception;
        Hold hold();
        Instant departure();
        LocalDate refit();
        List<Cabin> cabins();
        List<Booking> bookings();
        Sailor captain();
        List<Sailor> findSailors(String watch);
        Tide tide();
        String clearance();
        void enter(String remark);
        Sailor findSailor(String name);
        List<Sailor> pilots();
        String towns();
        Logger logger();
        String getParameter(String key);
        String getProperty(String key);
        PassengerCompartmentVentilationSchedule ventilation();
        TimetableImpl timetable();
        String toCode(String town);
        Optional<Sailor> watch(Deck deck);
        Set<String> findFlagNames();
        Map<String, String> manifest();
    }

    /** It draws the last of the lots every third time, and else the first, whichever classes ask. */
    private static final Random LOTS = new Random() {
        @Override
        public int nextInt(int bound) {
            int draws = Integer.getInteger("ferry.draws", 0) + (bound > 1 ? 1 : 0);
            System.setProperty("ferry.draws", String.valueOf(draws));
            return draws % 3 == 0 ? bound - 1 : 0;
        }
    };

    private final Port port;

    public Ferry(Port port) {
        this.port = port;
    }

    public boolean mayLeave() {
        for (int limit : port.weightLimits()) {
            if (!port.isInspected()) {
                return false;
            }
            if (port.weight() > limit) {
                return false;
            }
        }
        return true;
    }

    public int hail() {
        for (int attempt = 0; attempt < 3; attempt++) {
            try {
                return port.signal();
            } catch (IOException fog) {
                continue;
            }
        }
        return -1;
    }

    public boolean isAnswered() {
        int status = port.getStatusCode();
        return !(status >= 300) && status > 0 && status / 100 > 1;
    }

    public int tieUp(String rope) {
        return port.moor(rope);
    }

    public int tieUp(Logger log, String rope) {
        int turns = port.moor(rope);
        if (log.isDebugEnabled()) {
            note(log, rope);
        }
        return port.isInspected() ? turns : 0;
    }

    private static void note(Logger log, String rope) {
        if (rope.isEmpty()) {
            throw new IllegalArgumentException("no rope");
        }
        log.debug(rope.toUpperCase(Locale.ROOT));
    }

    public boolean isCommanded() {
        return port.captain() != null;
    }

    public boolean isTalkative() {
        return port.logger().isDebugEnabled();
    }

    public boolean takesCars() {
        String flag = port.getParameter("cars");
        if (flag == null) {
            return true;
        }
        return flag.length() == 4 && flag.equals("true");
    }

    public int price(Tariff tariff, String routeId, String day) {
        return tariff.fare(routeId) + day.length();
    }

    public int airing() {
        return port.ventilation().hours();
    }

    public int trips() {
        return port.timetable().getTrips();
    }

    public String crossing() {
        return port.getName() + " to " + port.getName();
    }

    public String radio() {
        Properties settings = new Properties();
        settings.putAll(Map.of("channel", "16", "band", "vhf"));
        for (String key : List.of("channel", "band")) {
            Optional.ofNullable(port.getProperty(key)).ifPresent(value -> settings.setProperty(key, value));
        }
        return "ferry-calling-" + settings.getProperty("band") + "-" + settings.getProperty("channel");
    }

    public int routeCode(String from, String to) {
        return (port.toCode(from) + port.toCode(to)).hashCode();
    }

    public List<Sailor> watches() {
        List<Sailor> sailors = new ArrayList<>();
        for (Deck deck : List.of(Deck.LOWER, Deck.UPPER)) {
            port.watch(deck).ifPresent(sailors::add);
        }
        return sailors;
    }

    public int depth() throws IOException {
        try {
            return port.sound();
        } catch (Exception aground) {
            throw new IOException(aground);
        }
    }

    public String viewOf(String guest) {
        Map<String, Cabin> cabins = new TreeMap<>();
        port.cabins().forEach(cabin -> cabins.put(cabin.door(), cabin));
        Booking booking = port.bookings().stream().filter(it -> it.guest().equals(guest)).findFirst().orElseThrow();
        return cabins.get(booking.door()).view();
    }

    public String cargo() {
        return port.hold().getCrates().toString();
    }

    public boolean sailsAtNewYear() {
        return port.departure().equals(LocalDate.now().withDayOfYear(1).atStartOfDay(ZoneOffset.UTC).toInstant());
    }

    public boolean docksOnTheNextFirst() {
        return port.refit().equals(LocalDate.now().plusMonths(1).withDayOfMonth(1));
    }

    public boolean employs(String name) {
        return port.findSailor(name) != null;
    }

    /** Any one of those who have a name, and are not junior to the first. */
    public String pilot() {
        List<Sailor> named = new ArrayList<>();
        for (Sailor sailor : port.pilots()) {
            if (sailor.getName() != null && (named.isEmpty() || sailor.getRank() >= named.get(0).getRank())) {
                named.add(sailor);
            }
        }
        return named.get(LOTS.nextInt(named.size())).getName();
    }

    public List<String> stops() {
        return List.of(port.towns().split(","));
    }

    public int depart() {
        port.enter("granted".equals(port.clearance()) ? "leaving" : "waiting");
        return port.weight();
    }

    public Tide tide() {
        return port.tide();
    }

    public int levelOf(Tide tide) {
        return tide.level();
    }

    public List<Sailor> muster() {
        List<Sailor> sailors = new ArrayList<>(port.findSailors("day"));
        sailors.addAll(port.findSailors("night"));
        return sailors;
    }

    public int signalCode() {
        return new TreeSet<>(port.findFlagNames()).toString().hashCode();
    }

    public int manifestCode() {
        StringBuilder text = new StringBuilder();
        new TreeMap<>(port.manifest()).forEach((crate, owner) -> text.append(crate).append(owner));
        return text.toString().hashCode();
    }
}
