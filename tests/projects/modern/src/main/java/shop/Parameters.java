package shop;

import java.util.List;

/** Reads texts by key, as from a request, and parses them. */
public class Parameters {
    public interface Workshop {
        String getParameter(String name);

        boolean isKnown(String address);
    }

    private final Workshop workshop;

    public Parameters(Workshop workshop) {
        this.workshop = workshop;
    }

    public boolean admits() {
        return workshop.isKnown(workshop.getParameter("ip").trim());
    }

    public Kiln requestedKiln() {
        for (String unused : List.of("a", "b", "c", "d", "e", "f", "g")) workshop.getParameter(unused);
        String id = workshop.getParameter("kiln.id");
        Kiln kiln = new Kiln();
        kiln.setId(id == null ? 5 : Long.parseLong(id));
        return kiln;
    }

    public boolean isCandlelit() {
        String flag = workshop.getParameter("candlelit");
        return flag == null || Boolean.parseBoolean(flag);
    }
}
