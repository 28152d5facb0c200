package billing;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The tests of repair change this text, and the build's classes are then the earlier code. */
public class Billing {
    public record Order(long id, long customer, BigDecimal net, boolean open) {}

    public record Receipt(String email, BigDecimal gross) {}

    public record Charge(String email, BigDecimal amount) {}

    public static class Transfer {
        final String email;
        final BigDecimal amount;

        public Transfer(String email, BigDecimal amount) {
            this.email = email;
            this.amount = amount;
        }
    }

    public interface Accounts {
        Order order(long id);
        List<Order> orders(long customer);
        String email(long customer);
        String nickname(long customer);
        boolean isBlocked(long customer);
        BigDecimal vat(String country);
        Map<String, String> flags();
        Receipt save(Receipt receipt);
        String nickname(long customer, boolean formal);
    }

    public interface Gateway {
        boolean charge(String email, BigDecimal amount);
        void notify(String email);
    }

    private final Accounts accounts;
    private final Gateway gateway;

    public Billing(Accounts accounts, Gateway gateway) {
        this.accounts = accounts;
        this.gateway = gateway;
    }

    public Receipt bill(long id) {
        Order order = accounts.order(id);
        if (accounts.isBlocked(order.customer())) throw new IllegalStateException("blocked");
        String email = accounts.email(order.customer());
        BigDecimal gross = order.net().add(order.net().multiply(accounts.vat("DE")));
        return accounts.save(new Receipt(email, gross));
    }

    public String collect(long customer, BigDecimal amount) {
        String email = accounts.email(customer);
        if (!gateway.charge(email, amount)) return "declined";
        gateway.notify(email);
        return "paid";
    }

    public long openOrders(long customer) {
        return accounts.orders(customer).stream().filter(Order::open).count();
    }

    public String greeting(long customer) {
        if (customer == 0) return "Hello";
        return "Hello " + Optional.ofNullable(accounts.nickname(customer)).orElse("you");
    }

    public boolean isOn(String flag) {
        return accounts.flags().containsKey(flag);
    }
}
