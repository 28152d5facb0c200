package shop;

import java.io.IOException;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.*;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Stream;

public interface Store {
    Optional<Customer> customer(long id);
    Customer save(Customer customer);
    Item item(String code);
    List<Item> basket();
    Parcel parcel();
    Voucher voucher();
    Tier tier(long id);
    String country();
    String setting(String key);
    String label(String prefix, Object... parts);
    String describe(Customer customer);
    String describe(Item item);
    int stock(String code);
    int stock(String code, Boolean reserved);
    int weigh(int nanos);
    int dial();
    boolean isOpen();
    BigDecimal rate();
    LocalDate opening();
    Map<String, Integer> limits();
    CompletableFuture<String> quote();
    reactor.core.publisher.Flux<Item> deliveries();
    Stream<String> tags();
    List<? extends Number> sizes();
    int[] shelves();
    Object extra();
    Iterator<String> cursor();
    Store branch();
    Store where(String filter);
    String read(String path) throws IOException;
    void send(String message);
    void onArrival(Consumer<String> listener);
}
