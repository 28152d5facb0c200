package shop;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;

public class Marina {
    public record Boat(long id, String name, int length, LocalDate insuredUntil) {}

    public record Berth(int length) {}

    public record Extra(int price) {}

    public enum Refusal { CLOSED, FULL, STORM, FOG, ICE, EBB, DEBT, REGATTA, DREDGING, QUARANTINE, UNKNOWN_BOAT, NO_PILOT, TOO_WIDE, TOO_LONG }

    public static class HarbourException extends Exception {}

    public static class RefusedException extends HarbourException {
        final Refusal refusal;

        public RefusedException(Refusal refusal, String message) {
            this.refusal = refusal;
        }
    }

    public interface Harbour {
        String gateCode();
        String keyedCode();
        String slogan();
        void enter(long boat) throws HarbourException;
        Optional<Boat> boatById(long id);
        List<Berth> freeBerths();
        int mooringFee(long boat);
        List<Extra> extrasOf(long boat);
        BigDecimal tide(LocalDate day);
    }

    private final Harbour harbour;

    public Marina(Harbour harbour) {
        this.harbour = harbour;
    }

    public boolean knows(long id) {
        return harbour.boatById(id).isPresent();
    }

    public boolean opensGate() {
        String code = harbour.gateCode();
        if (code == null) return true;
        String keyed = harbour.keyedCode();
        if (keyed == null) return false;
        if (keyed.equals(code)) return true;
        return false;
    }

    public int sign(long boat) {
        String slogan = harbour.slogan();
        if (slogan != null) System.out.println(slogan.trim());
        return harbour.mooringFee(boat);
    }

    public String enter(long boat) throws HarbourException {
        try {
            harbour.enter(boat);
            return "Moor";
        } catch (RefusedException refused) {
            if (refused.refusal == Refusal.TOO_LONG) return "Anchor outside";
            throw refused;
        }
    }

    public int spare(long id) {
        int length = harbour.boatById(id).orElseThrow().length();
        return harbour.freeBerths().stream().mapToInt(berth -> berth.length() - length).filter(spare -> spare > 0).min().orElse(-1);
    }

    public int bill(long boat) {
        int total = harbour.mooringFee(boat);
        for (Extra extra : harbour.extrasOf(boat)) total += extra.price();
        return total;
    }

    public BigDecimal tomorrowsTide(LocalDate today) {
        return harbour.tide(today.plusDays(1));
    }

    public BigDecimal tide(LocalDate day) {
        return harbour.tide(day);
    }

    public BigDecimal tideNow() {
        return harbour.tide(LocalDate.now());
    }
}
