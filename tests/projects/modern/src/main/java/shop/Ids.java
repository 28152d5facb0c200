package shop;

import java.util.List;
import lombok.Data;

/** Reads the ids of objects, and passes them on. */
public class Ids {
    public interface Workshop {
        Trader trader();

        Stall stall();

        boolean rents(long traderId, long stallId);

        List<Kiln> kilns();

        int degrees(long kilnId);
    }

    @Data
    public static class Trader {
        private long id;
    }

    @Data
    public static class Stall {
        private long id;
    }

    private final Workshop workshop;

    public Ids(Workshop workshop) {
        this.workshop = workshop;
    }

    public boolean hasStall(long traderId) {
        Trader trader = workshop.trader();
        return trader.getId() == traderId && workshop.rents(trader.getId(), workshop.stall().getId());
    }

    public int firstDegrees() {
        return workshop.degrees(workshop.kilns().get(0).getId());
    }

    public long newestKiln() {
        return workshop.kilns().stream().mapToLong(Kiln::getId).max().orElse(0);
    }

    public long kilnsInUse() {
        return workshop.kilns().stream().map(Kiln::getId).distinct().count();
    }
}
