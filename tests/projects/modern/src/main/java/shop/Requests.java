package shop;

import java.util.List;

/** Talks to fluent clients, walks a tree, and lets failures through. */
public class Requests {
    public interface Workshop {
        Request<?> request();

        Shelf stockroom();

        void register(Ticket ticket);

        void fire();

        void reserve(java.util.UUID kilnId);

        void checkKilnExists(int kiln);

        void checkShelfIsFree(int kiln);

        java.util.SortedMap<String, Integer> loads();

        List<Ticket> openTickets();
    }

    public interface Request<S extends Request<S>> {
        S path(String path);

        int send();
    }

    public interface Query {
        Query setLimit(int limit);

        int count();
    }

    public static class Shelf {
        private final String name;
        private final List<Shelf> shelves;

        Shelf(String name, List<Shelf> shelves) {
            this.name = name;
            this.shelves = shelves;
        }

        public String getName() {
            return name;
        }

        public List<Shelf> getShelves() {
            return shelves;
        }
    }

    public static class NoSuchKiln extends RuntimeException {
        public NoSuchKiln(java.util.UUID kilnId) {
            super("no kiln " + kilnId);
        }
    }

    public static class Ticket {
        private Long id;

        public Long getId() {
            return id;
        }

        public void setId(Long id) {
            this.id = id;
        }
    }

    private final Workshop workshop;

    public Requests(Workshop workshop) {
        this.workshop = workshop;
    }

    public int status() {
        return workshop.request().path("/kilns").send();
    }

    public static int firstTen(Query query) {
        return query.setLimit(10).count();
    }

    public String outline() {
        return outline(workshop.stockroom());
    }

    private static String outline(Shelf shelf) {
        StringBuilder text = new StringBuilder(shelf.getName());
        shelf.getShelves().forEach(inner -> text.append(" > ").append(outline(inner)));
        return text.toString();
    }

    public Long newTicket() {
        Ticket ticket = new Ticket();
        workshop.register(ticket);
        return ticket.getId();
    }

    public void fire() {
        try {
            workshop.fire();
        } catch (RuntimeException cause) {
            throw new IllegalStateException("no firing", cause);
        }
    }

    public void reserve(java.util.UUID kilnId) {
        workshop.reserve(kilnId);
    }

    public void book(int kiln) {
        workshop.checkKilnExists(kiln);
        workshop.checkShelfIsFree(kiln);
    }

    public int loadOf(String kiln) {
        return workshop.loads().get(kiln);
    }

    public void closeTickets() {
        workshop.openTickets().forEach(ticket -> ticket.setId(null));
    }

    public void warmUp() {}

    public boolean start() {
        try {
            warmUp();
            return true;
        } catch (LinkageError missingDriver) {
            return false;
        }
    }
}
