package teller;

import ledger.Ledger;

public class Teller {
    private final Ledger ledger;

    public Teller(Ledger ledger) {
        this.ledger = ledger;
    }

    public String statement(String account) {
        return String.join(" and ", ledger.owners(account)) + ": " + ledger.balance(account);
    }

    public long available(String account) {
        if (ledger.isFrozen(account)) {
            throw new IllegalStateException("frozen");
        }
        return ledger.balance(account) + Ledger.LIMIT;
    }

    public String book() {
        return ledger.post("fee", new Object(), new Object());
    }

    public String slip() {
        return ledger.format("%s %s", new Object(), new Object());
    }
}
