package shop;

import java.util.List;

/** Is called twice by each test, and needs another answer the second time. */
public class LaterActs {
    public interface Workshop {
        List<Kiln> kilns();

        int pots();

        String getParameter(String name);

        boolean isKnown(String address);
    }

    private final Workshop workshop;

    public LaterActs(Workshop workshop) {
        this.workshop = workshop;
    }

    public boolean admits() {
        return workshop.isKnown(workshop.getParameter("ip").trim());
    }

    public Kiln firstKiln() {
        return workshop.kilns().get(0);
    }

    public int pots() {
        return workshop.pots();
    }
}
