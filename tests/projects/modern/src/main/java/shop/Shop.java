package shop;

import java.io.IOException;
import java.math.BigDecimal;
import java.util.*;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

public class Shop {
    private final Store store;

    public Shop(Store store) { this.store = store; }

    public String greet(long id) {
        Customer customer = store.customer(id).orElseThrow(() -> new NoSuchElementException("no customer " + id));
        if (customer.getVisits() > 99) throw new IllegalStateException("too many visits: " + customer.getVisits());
        return "Hello " + customer.getName() + " from " + customer.getCity();
    }

    public int discount(long id) {
        return switch (store.tier(id)) { case GOLD -> 15; case SILVER -> 5; case BRONZE -> 0; };
    }

    public int tax() {
        return switch (store.country()) { case "NO" -> 25; case "CH" -> 8; default -> 0; };
    }

    public String availability(String code) { return store.stock(code) > 4711 ? "plenty" : "scarce"; }
    public boolean isSecure() { return String.valueOf(store.setting("url")).startsWith("https://"); }
    public String address() { return store.setting("host") + ":" + store.setting("port"); }
    public int priceOfThree(String code) { return 3 * store.item(code).cents(); }
    public List<String> codes() { return store.basket().stream().map(Item::code).toList(); }
    public String shipTo() { return store.parcel().getAddress(); }
    public String voucher() { return store.voucher().getCode() + " -" + store.voucher().getPercent() + "%"; }
    public int dailyLimit() { return store.limits().getOrDefault("daily", 0); }
    public BigDecimal rate() { return store.rate(); }
    public String opening() { return "since " + store.opening(); }
    public String quote() { return store.quote().join(); }
    public long tagsTwice() { return store.tags().count() + store.tags().count(); }
    public int sizeCount() { return store.sizes().size(); }
    public List<String> mirrors() { return new Scanner(store.setting("mirrors")).useDelimiter(",").tokens().map(it -> "//" + it).toList(); }
    public List<String> delivered() { return store.deliveries().map(Item::code).collectList().block(); }
    public String quoteOrNone() { return store.quote().handle((quote, error) -> error == null ? "some" : "none").join(); }
    public int kits() { return store.stock("pen", true) * store.stock("ink", true) * store.stock("pad", true); }
    public int firstShelf() { return store.shelves()[0]; }
    public String extra() { return store.extra() instanceof Item item ? item.code() : "none"; }
    public String branchCountry() { return store.branch().country(); }
    public boolean filtered() { return store.where("a").where("b").isOpen(); }
    public int weight() { return store.weigh((int) System.nanoTime()); }
    public String describeStranger() { return store.describe(new Customer()); }
    public String describeNobody() { return store.describe((Customer) null); }
    public String label() { return store.label("p", new Object(), new Object()); }
    public String offThread() { return CompletableFuture.supplyAsync(store::country).join(); }
    public void watch(Consumer<String> listener) { store.onArrival(code -> listener.accept(code + " arrived")); }
    public void announce(long id) { store.customer(id).ifPresent(it -> store.send("Welcome " + it.getName())); }
    public String shift() { return Clock.hour() >= 18 ? "late" : "early"; }
    public String motto() { return store.setting("unused") == null ? store.setting("motto") : "never"; }
    public String title() { return "The " + name(); }
    public String name() { throw new UnsupportedOperationException("not built yet"); }

    public Customer register(String name) {
        Customer customer = new Customer();
        customer.setName(name);
        return store.save(customer);
    }

    public int turnsWhileOpen() {
        int turns = 0;
        while (store.isOpen()) turns++;
        return turns;
    }

    public CompletableFuture<String> soon() {
        return CompletableFuture.supplyAsync(store::country, CompletableFuture.delayedExecutor(60, java.util.concurrent.TimeUnit.MILLISECONDS));
    }

    public String complaint() {
        try {
            return store.rate() == null ? "" : "fine";
        } catch (ArithmeticException broken) {
            return broken.getMessage();
        }
    }

    public String terms() {
        try {
            return "Terms: " + store.read("terms.txt");
        } catch (IOException unreadable) {
            return "unavailable";
        }
    }

    public int attemptsToSend() {
        for (int attempt = 1; ; attempt++) {
            try {
                store.send("ping");
                return attempt;
            } catch (IllegalStateException busy) {
                if (attempt == 5) return -1;
            }
        }
    }

    /** The answer follows the dial in a way that no sum or product explains, and that shows in no comparison. */
    public int combination() { return Integer.bitCount(store.dial() * 2654435); }
}
