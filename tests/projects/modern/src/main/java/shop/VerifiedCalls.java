package shop;

import java.io.IOException;
import java.util.List;

/** Makes calls whose number and arguments the tests verify. */
public class VerifiedCalls {
    public interface Workshop {
        boolean ignite();

        List<Kiln> kilns();

        void heat(String room) throws IOException;

        void log(String pattern, Object... values);

        int pots();

        int cups();

        String owner();
    }

    private final Workshop workshop;

    public VerifiedCalls(Workshop workshop) {
        this.workshop = workshop;
    }

    public boolean light() {
        for (int tries = 0; tries < 5; tries++) {
            if (workshop.ignite()) return true;
        }
        return false;
    }

    public boolean heatAny() {
        for (Kiln kiln : workshop.kilns()) {
            try {
                workshop.heat(kiln.getRoom() + " wing");
                return true;
            } catch (IOException cold) {
                // The next kiln may work.
            }
        }
        return false;
    }

    public void takeStock() {
        workshop.log("{} has {}", workshop.owner().toUpperCase(), "a stock");
        workshop.log("pots: {}", workshop.pots() * 12);
        workshop.log("cups: {}", workshop.cups() + 100);
    }
}
