package shop;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.*;
import java.util.function.Function;

/** Each method has a test that a shortcut would pass. */
public class Billing {
    public interface Repository<T> {
        <S extends T> S save(S entity);
    }

    public interface Ledger extends Repository<Bill> {
        Optional<Bill> bill(long id);
        List<Bill> bills();
        Bill reminder(long id);
        int postage(String country);
        Customer payer(long id);
        LocalDate today();
        <T> List<T> query(String table, Function<Row, T> mapper);
        String submit(int cents);
        void archive(long id);
        List<Letter> letters();
        int duty();
        List<Claim> claims();
    }

    public enum Delivery { POST, FAX }

    public enum Stage { OPEN, QUERIED, AGREED, SETTLED, WITHDRAWN }

    public record Claim(Stage stage) {}

    public record Letter(Delivery delivery) {}

    public interface Row {
        String text(String column);
    }

    public static class LedgerDown extends RuntimeException {
        public LedgerDown(String message) { super(message); }
    }

    @lombok.Getter
    @lombok.Setter
    public static class Bill {
        private Long id;
        private int cents;
        private boolean paid;
        private LocalDate due;

        public static Bill of(long id, int cents) {
            Bill bill = new Bill();
            bill.setId(id);
            bill.setCents(cents);
            return bill;
        }
    }

    private final Ledger ledger;

    public Billing(Ledger ledger) { this.ledger = ledger; }

    public Bill charge(int cents) {
        Bill bill = new Bill();
        bill.setCents(cents + ledger.postage("PT"));
        return ledger.save(bill);
    }

    public int shipping() { return ledger.postage("PT") + ledger.duty(); }
    public long agreed() { return ledger.claims().stream().filter(claim -> claim.stage() == Stage.AGREED).count(); }
    public int dunned(long id) { return ledger.bill(id).orElseThrow().getCents() + 250; }
    public int both(long one, long other) { return dunned(one) + dunned(other); }
    public int postageOf(long id) { return ledger.postage(ledger.payer(id).getCity()); }
    public LocalDate deadline() { return ledger.today().plusDays(14); }
    public List<String> cities() { return ledger.query("payers", row -> row.text("city") + "!"); }
    public String submitWithFee(int cents) { return ledger.submit(cents + (int) (System.nanoTime() % 7) + ledger.postage("PT")); }
    public boolean isOverdue(long id) { return ledger.reminder(id) == null || ledger.reminder(id).getDue().isBefore(LocalDate.of(2024, 5, 1)); }

    public int unpaid() {
        int cents = 0;
        for (Bill bill : ledger.bills()) {
            if (!bill.isPaid()) cents += bill.getCents();
        }
        return cents;
    }

    public String close(long id) {
        try {
            ledger.archive(id);
            return "closed";
        } catch (LedgerDown down) {
            return "later";
        }
    }

    public String heading() { return "Due " + java.time.format.DateTimeFormatter.ofPattern("dd.MM.yyyy").format(deadline()); }

    public void dispatch(boolean faxIsOn) {
        for (Letter letter : ledger.letters()) {
            if (letter.delivery() == Delivery.POST) ledger.archive(1);
            else if (faxIsOn) ledger.submit(0);
        }
    }

    public void frank(String country) {
        try {
            if (ledger.postage(country) == 99) throw new LedgerDown("no stamps");
        } catch (LedgerDown down) {
            throw new IllegalStateException(down);
        }
    }
}
