package shop;

import com.google.gson.Gson;
import com.google.gson.reflect.TypeToken;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.springframework.beans.factory.support.GenericBeanDefinition;
import org.springframework.http.HttpHeaders;

public class Studio {
    public static class Kiln {
        private long id;
        private String room;

        public long getId() { return id; }

        public void setId(long id) { this.id = id; }

        public String getRoom() { return room; }

        public void setRoom(String room) { this.room = room; }
    }

    public record Sale(BigDecimal price) {}

    public record Takings(int count, BigDecimal sum) {}

    public interface Order {
        Order placedAt(long nanos);
        Order boxed();
        int price();
    }

    public interface Cupboard {
        Drawer top();
    }

    public interface Drawer {
        Tray front();
    }

    public interface Tray {
        void empty() throws IOException;
        void wipe();
    }

    public interface Workshop {
        boolean ignite();
        List<Kiln> kilns();
        void heat(String room) throws IOException;
        int degrees(long kilnId);
        int shelves(String site, String room);
        void log(String pattern, Object... values);
        long[] firings();
        long mixedTime();
        int settingSeconds();
        String print(String pattern);
        String print(String pattern, Object... values);
        int count(Object[] filters);
        Number limit();
        Class<?> tool();
        int pots();
        int cups();
        String owner();
        String prices();
        String getParameter(String name);
        boolean isKnown(String address);
        GenericBeanDefinition plugin();
        Order order();
        Cupboard cupboard();
        void later(Runnable task);
        List<Sale> sales();
        Map<String, String> getLabels(String room);
    }

    private final Workshop workshop;

    public Studio(Workshop workshop) {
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

    public int firstDegrees() {
        return workshop.degrees(workshop.kilns().get(0).getId());
    }

    public String capacity() {
        return workshop.shelves("mill", "east") + "/" + workshop.shelves("mill", "west");
    }

    public void takeStock() {
        workshop.log("{} has {}", workshop.owner().toUpperCase(), "a stock");
        workshop.log("pots: {}", workshop.pots() * 12);
        workshop.log("cups: {}", workshop.cups() + 100);
    }

    public Map<String, Integer> prices() {
        return Map.copyOf(new Gson().fromJson(workshop.prices(), new TypeToken<Map<String, Integer>>() {}.getType()));
    }

    public boolean admits() {
        return workshop.isKnown(workshop.getParameter("ip").trim());
    }

    public Kiln requestedKiln() {
        for (String unused : List.of("a", "b", "c", "d", "e", "f", "g")) workshop.getParameter(unused);
        String id = workshop.getParameter("kiln.id");
        Kiln kiln = new Kiln();
        kiln.setId(id == null ? 5 : Long.parseLong(id));
        return kiln;
    }

    public boolean isCandlelit() {
        String flag = workshop.getParameter("candlelit");
        return flag == null || Boolean.parseBoolean(flag);
    }

    public Kiln firstKiln() {
        return workshop.kilns().get(0);
    }

    public long newestKiln() {
        return workshop.kilns().stream().mapToLong(Kiln::getId).max().orElse(0);
    }

    public long kilnsInUse() {
        return workshop.kilns().stream().map(Kiln::getId).distinct().count();
    }

    public String leaflet() {
        Map<String, Object> facts = new java.util.TreeMap<>();
        facts.put("firings", workshop.firings());
        facts.put("owner", workshop.owner());
        return new Gson().toJson(facts);
    }

    public boolean isFresh() {
        return System.currentTimeMillis() - workshop.mixedTime() < workshop.settingSeconds() * 1000L;
    }

    public boolean areTwins(Workshop other) {
        return workshop.owner().equals(other.owner().trim());
    }

    public String sign() {
        return workshop.print("open", new Object[0]);
    }

    public int sold(String glaze, String size) {
        return workshop.count(new Object[] {glaze, size, 2026});
    }

    public int batchSize() {
        int size = workshop.limit().intValue();
        if (size == 0) size = 24;
        return size;
    }

    public String toolName() {
        return workshop.tool().getName();
    }

    public int pots() {
        return workshop.pots();
    }

    public String pluginName() {
        return "plugin " + Objects.requireNonNull(workshop.plugin().getParentName());
    }

    public int giftPrice() {
        return workshop.order().placedAt(System.nanoTime()).boxed().price();
    }

    public boolean open() {
        workshop.later(() -> {
            if (workshop.cups() == 0) workshop.log("no cups");
        });
        return workshop.pots() > 3 && workshop.ignite();
    }

    public String language() {
        return workshop.getParameter(HttpHeaders.ACCEPT_LANGUAGE);
    }

    public boolean isSigned() {
        long age = System.currentTimeMillis() - Long.parseLong(workshop.getParameter("timestamp"));
        return Math.abs(age) < 600_000 && !workshop.getParameter("seal").isEmpty();
    }

    public Takings takings() {
        List<Sale> sales = workshop.sales();
        return new Takings(sales.size(), sales.stream().map(Sale::price).reduce(BigDecimal.ZERO, BigDecimal::add));
    }

    public String takeLabel() {
        return workshop.getLabels("yard").remove("glaze");
    }

    public void clean() {
        workshop.cupboard().top().front().wipe();
    }

    public boolean tidy() {
        try {
            workshop.cupboard().top().front().empty();
            return true;
        } catch (IOException stuck) {
            return false;
        }
    }
}
