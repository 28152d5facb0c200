package shop;

import com.google.common.collect.Multimap;
import java.io.IOException;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import lombok.Data;

public class Orchard {
    public interface Barn {
        Lease lease(String field);

        Lane lane();

        Crate crate();

        Multimap<String, Integer> harvest();

        List<Tree> findBySort(String sort);

        List<Row> findAllOrderByNumberAsc();

        Sprinkler sprinkler();

        Tool<?> tool();

        Method chore();

        Job job();

        int newsSince(long time);

        String getLeaseFile();

        int getMaxLoad();

        int load();

        void inspect(Consumer<Permit> inspector);

        Trader trader();

        Stall stall();

        boolean rents(long traderId, long stallId);

        Map.Entry<String, Integer> bestRow();

        Proxy proxy();

        char[] getPassword();

        HttpResponse order(String sort);

        String normalizeSort(String sort);

        int stock(String sort);

        Picker findPicker(String name);

        boolean isOpen();

        boolean isCertified();

        long getTime();

        String getLabel();

        Payout pay(String picker);

        Object load(String key, Type type);

        boolean send(Order order);

        void watch(Watcher watcher);

        Season getSeason();
    }

    public interface HttpResponse {
        int statusCode();
    }

    public interface Watcher {
        void onRipe(Barn barn);
    }

    public enum Season {
        SPRING,
        AUTUMN
    }

    @Retention(RetentionPolicy.RUNTIME)
    public @interface Due {
        Season value();
    }

    public static class Lease {
        private String tenant;
        private int years;

        public String tenant() {
            return tenant;
        }

        public int years() {
            return years;
        }
    }

    @Data
    public static class Trader {
        private long id;
    }

    @Data
    public static class Stall {
        private long id;
    }

    public record Picker(String name, String email) {}

    public record Tree(String label, String sort) {}

    public record Row(int number, String crop) {}

    public record Sprinkler(String host, int port) {}

    public interface Tool<T> {
        void check() throws IOException;
    }

    public static class Ladder<T extends Number> implements Tool<T> {
        @Override
        public void check() throws IOException {
            throw new IOException("A rung is missing");
        }
    }

    public record Job(Class<?> type, Method method) {}

    public record Payout(boolean success, String reason) {}

    public abstract static class Order {}

    public static class SaplingOrder extends Order {}

    public static class Permit {
        public Permit() {
            throw new UnsupportedOperationException("Only the council issues these");
        }

        public int years() {
            return 0;
        }
    }

    public static final class Gate {
        private final int width;

        public Gate(String name) {
            this(name, -1);
        }

        public Gate(String name, int width) {
            this.width = width;
        }
    }

    public static final class Lane {
        private final Gate gate;

        public Lane(Gate gate) {
            if (gate.width < 0) {
                throw new IllegalArgumentException("The gate's width is unknown");
            }
            this.gate = gate;
        }
    }

    public static final class Crate {
        private final String sort;

        private Crate(Builder builder) {
            sort = Objects.requireNonNull(builder.sort, "sort");
        }

        public static final class Builder {
            private String sort;

            public Builder sort(String sort) {
                this.sort = sort;
                return this;
            }

            public Crate build() {
                return new Crate(this);
            }
        }
    }

    private final Barn barn;

    public Orchard(Barn barn) {
        this.barn = barn;
    }

    public Lease lease(String field) {
        return barn.lease(field);
    }

    public boolean hasLane() {
        return barn.lane().gate != null;
    }

    public boolean hasCrate() {
        return barn.crate() != null;
    }

    public int kilos(String row) {
        return barn.harvest().get(row).iterator().next();
    }

    public String firstOf(String sort) {
        return barn.findBySort(sort).get(0).label();
    }

    public Map<String, Integer> rowsByCrop() {
        return barn.findAllOrderByNumberAsc().stream().collect(Collectors.toMap(Row::crop, Row::number));
    }

    public boolean grows(String scion, String stock) {
        return barn.findBySort("graft/" + scion + "/" + stock).get(0).sort() != null;
    }

    public boolean isDue(Season season) {
        Due due = barn.chore().getAnnotation(Due.class);
        return due != null && due.value() == season;
    }

    public Season seasonOfTheJob() {
        return barn.job().method().getAnnotation(Due.class).value();
    }

    public boolean isLeasedTo(String tenant) throws IOException {
        return Files.readString(Path.of(barn.getLeaseFile())).contains(tenant);
    }

    public int stockOfACross(String mother, String father) {
        return barn.stock("crosses/" + mother + "/" + father);
    }

    public int newsWhileWatching() throws InterruptedException {
        int news = barn.newsSince(0L);
        Thread watch = new Thread(() -> barn.newsSince(System.nanoTime()));
        watch.start();
        watch.join();
        return news;
    }

    public boolean isWatered() {
        return barn.sprinkler() != null;
    }

    public boolean hasTool() {
        Tool<?> tool = barn.tool();
        Objects.requireNonNull(tool, Ladder.class.getName());
        try {
            tool.check();
            return true;
        } catch (IOException broken) {
            return false;
        }
    }

    public boolean isOverloaded() {
        return barn.load() * 2 > barn.getMaxLoad() * 10;
    }

    public int permittedYears() {
        int[] years = {0};
        barn.inspect(permit -> years[0] = permit.years());
        return years[0];
    }

    public Trader trader() {
        return barn.trader();
    }

    public boolean hasStall(long traderId) {
        Trader trader = barn.trader();
        return trader.getId() == traderId && barn.rents(trader.getId(), barn.stall().getId());
    }

    public String bestRow() {
        Map.Entry<String, Integer> row = barn.bestRow();
        return row.getKey() + "=" + row.getValue();
    }

    public boolean goesBy(java.net.SocketAddress relay) {
        Proxy proxy = barn.proxy();
        return proxy.type() == Proxy.Type.HTTP && relay.equals(proxy.address());
    }

    public boolean isLocked() {
        return barn.getPassword() != null;
    }

    public boolean order(String sort) {
        return barn.order(sort).statusCode() == HttpURLConnection.HTTP_CREATED;
    }

    public int stock(String sort) {
        return barn.stock(barn.normalizeSort(sort));
    }

    public int stockOf(List<String> sorts) {
        return sorts.stream()
                .map(sort -> CompletableFuture.completedFuture(barn.stock(sort)))
                .mapToInt(CompletableFuture::join)
                .sum();
    }

    public String greet(String name) {
        if (!barn.isOpen()) {
            return "closed";
        }
        return barn.findPicker(name) == null ? "Who?" : "Hello";
    }

    public Picker picker(String email) {
        return barn.findPicker(email.substring(0, email.indexOf('@')));
    }

    public void export() throws IOException {
        if (!barn.isOpen()) {
            return;
        }
        if (!barn.isCertified()) {
            throw new IOException("No papers");
        }
    }

    public long seconds() {
        return barn.getTime() / 1000;
    }

    public boolean isOverripe() {
        return barn.getTime() > 86_399_123L;
    }

    public boolean isOrganic() {
        return barn.getLabel().startsWith("bio-");
    }

    public boolean pay(String picker) {
        return barn.pay(picker).success();
    }

    public boolean hasMotto() {
        return barn.load("motto", String.class) != null;
    }

    public boolean plant() {
        return barn.send(new SaplingOrder());
    }

    public void onRipe(Runnable task) {
        barn.watch(source -> task.run());
    }

    public Season season() {
        return barn.getSeason() == Season.AUTUMN ? Season.AUTUMN : null;
    }
}
