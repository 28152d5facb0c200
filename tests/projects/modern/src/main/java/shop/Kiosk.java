package shop;

import java.util.UUID;
import org.springframework.beans.factory.annotation.Value;

/** Depends on more than the collaborators that it is handed. */
public class Kiosk {
    public interface Till {
        int takings(String clerk);

        int next();

        Sale lastSale();

        boolean isHappyHour();
    }

    public record Sale(int cents) {}

    public interface Rota {
        String clerkOf(int shift);
    }

    /** Who works at the kiosk, for the thread. */
    public static final class Badge {
        private static final ThreadLocal<String> CLERK = new ThreadLocal<>();

        public static String getClerk() {
            return CLERK.get();
        }

        public static void setClerk(String clerk) {
            CLERK.set(clerk);
        }

        public static void clear() {
            CLERK.remove();
        }
    }

    public static final class Branch {
        public static String town() {
            return "nowhere";
        }

        public static String stamp(int number) {
            return town() + "/" + number;
        }
    }

    public static class Printer {
        public boolean print(String text) {
            throw new IllegalStateException("no printer is attached");
        }
    }

    private final Till till;
    private final Rota rota;

    @Value("${kiosk.currency:EUR}")
    private String currency;

    @Value("${kiosk.float}")
    private int change;

    public Kiosk(Till till, Rota rota) {
        this.till = till;
        this.rota = rota;
    }

    public int takingsOf(int shift) {
        return till.takings(rota.clerkOf(shift).trim());
    }

    public String price() {
        return till.next() + " " + currency.trim();
    }

    public int morningCash() {
        return 2 * change;
    }

    public String summary() {
        String clerk = Badge.getClerk().trim();
        return clerk + " took " + till.takings(clerk);
    }

    public String receipt() {
        return Branch.stamp(till.next());
    }

    public String voucher() {
        return UUID.randomUUID().toString();
    }

    public boolean printReceipt() {
        return new Printer().print("no. " + till.next());
    }

    public int due() {
        int cents = till.lastSale().cents();
        return till.isHappyHour() ? cents - 5 : cents;
    }

    public void forget() {
        till.takings("nobody");
    }

    public int count() {
        int sum = till.next();
        while (sum < Integer.MAX_VALUE || sum > 0) sum |= 1;
        return sum;
    }
}
