package shop;

import com.google.gson.Gson;
import java.io.IOException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Code with handlers, fallbacks and several items, all of which its tests could pass by. */
public class Theatre {
    public static class LineDownException extends RuntimeException {
        public LineDownException(String message) {
            super(message);
        }
    }

    public static class NoSuchShowException extends RuntimeException {}

    public static class CurtainException extends IOException {
        public CurtainException(String message) {
            super(message);
        }
    }

    public static class StrikeException extends RuntimeException {
        public StrikeException(int status, String message, IOException cause, Object... details) {
            super(message, cause);
        }
    }

    public static class Door {
        final String name;

        public Door(String name) {
            this.name = name;
        }
    }

    public static class Ticket {
        private String row;
        private int price;

        public String getRow() { return row; }
        public void setRow(String row) { this.row = row; }
        public int getPrice() { return price; }
        public void setPrice(int price) { this.price = price; }
    }

    public interface Row {
        String text(String column) throws IOException;
    }

    public interface Reader {
        String read(Row row) throws IOException;
    }

    public static final Reader TITLE = row -> row.text("title").trim();

    public interface Office {
        String query(String sql, int show);
        String first(Reader reader);
        String getHeader(String name);
        String homeLanguage();
        boolean isStaffed(String door);
        void unlock(String door);
        void dim(int seconds) throws IOException;
        void raise() throws IOException;
        boolean isOnline();
        boolean hasPaper();
        boolean print(String ticket);
        String findRole(String name);
        void addRole(String name);
        boolean isMember(String guest);
        String memberRow(String guest);
        int memberPrice(String guest);
        Ticket regularTicket(String guest);
        List<Door> doors();
        void admit(String door);
        Door[] exits();
        String settings();
        boolean reserve(String row, int seats);
        LocalDate premiere();
        Instant holdEnd();
        void announce(Collection<String> lines);
    }

    private final Office office;
    private int outages;

    public Theatre(Office office) {
        this.office = office;
    }

    public String title(int show) {
        try {
            return office.query("select title from shows where number = ?", show);
        } catch (NoSuchShowException unknown) {
            return null;
        } catch (LineDownException down) {
            outages++;
            throw down;
        }
    }

    public boolean hasShows() {
        return office.first(TITLE) != null;
    }

    public String language() {
        String chosen = office.getHeader("Chosen-Language");
        if (chosen != null) {
            return chosen;
        }
        return office.homeLanguage();
    }

    public void open(List<Door> doors) {
        for (Door door : doors) {
            if (office.isStaffed(door.name)) {
                office.unlock(door.name);
            }
        }
    }

    public List<String> unstaffed(List<String> doors) {
        List<String> unstaffed = new ArrayList<>();
        for (String door : doors) {
            if (!office.isStaffed(door)) {
                unstaffed.add(door);
            }
        }
        return unstaffed;
    }

    public void begin() {
        try {
            office.dim(5);
            office.raise();
        } catch (IOException stuck) {
            throw new IllegalStateException(stuck);
        }
    }

    public void encore() throws CurtainException {
        try {
            office.raise();
        } catch (IOException stuck) {
            throw stuck instanceof CurtainException known ? known : new CurtainException("stuck");
        }
    }

    public boolean sell(String ticket) {
        if (!office.isOnline()) {
            return false;
        }
        if (!office.hasPaper()) {
            return false;
        }
        try {
            return office.print(ticket);
        } catch (LineDownException down) {
            return false;
        }
    }

    public void hire() {
        for (String role : List.of("usher", "prompter")) {
            if (office.findRole(role) == null) {
                office.addRole(role);
            }
        }
    }

    public Ticket ticketFor(String guest) {
        if (!office.isMember(guest)) {
            return office.regularTicket(guest);
        }
        Ticket ticket = new Ticket();
        ticket.setRow(office.memberRow(guest));
        ticket.setPrice(office.memberPrice(guest));
        return ticket;
    }

    public void admitAtOneDoor() {
        office.admit(office.doors().get(0).name);
    }

    public List<Integer> prices() {
        return List.of("A", "B", "C", "D", "E", "F").stream().map(row -> office.memberPrice(row) + 1).toList();
    }

    /** Waits for the first announcement, which another thread makes. */
    public void openFoyer() throws InterruptedException {
        Thread usher = new Thread(() -> office.announce(List.of()));
        usher.start();
        usher.join();
    }

    public void keepPolling() {
        Thread poller = new Thread(() -> {
            while (true) {
                try {
                    office.announce(List.of());
                    Thread.sleep(5);
                } catch (Throwable ignored) {
                    outages++;
                }
            }
        }, "poller");
        poller.setDaemon(true);
        poller.start();
    }

    public Map<Object, Object> discounts() {
        Map<Object, Object> discounts = new HashMap<>();
        try {
            discounts.putAll(new Gson().fromJson(office.settings(), Map.class));
        } catch (RuntimeException unreadable) {
            outages++;
        }
        return discounts;
    }

    public int checkExits() {
        if (!office.isOnline()) {
            throw new IllegalStateException();
        }
        Door[] exits = office.exits();
        if (exits != null) {
            for (Door exit : exits) {
                if (exit.name == null || exit.name.isEmpty()) {
                    outages++;
                }
            }
        }
        return outages;
    }

    public String fireDrill() {
        try {
            office.exits();
            return "done";
        } catch (StrikeException strike) {
            return "strike";
        }
    }

    public boolean isRehearsing() {
        return office.premiere().isAfter(LocalDate.now());
    }

    public boolean isHoldValid() {
        return office.holdEnd().isAfter(Instant.now());
    }

    public long daysToPremiere() {
        return ChronoUnit.DAYS.between(LocalDate.now(), office.premiere());
    }

    public void reserveForSchool() {
        if (office.isOnline() && office.reserve("balcony", 30)) {
            office.admit("side");
        }
    }

    public static void sleepThroughTheInterval() throws InterruptedException {
        Thread.sleep(400);
    }

    public static String season() {
        return "none";
    }

    public String poster() {
        return "Season " + season();
    }

    public void callActors() {
        office.announce(new ArrayList<>(List.of("Five minutes")));
    }
}
