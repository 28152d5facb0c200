package dev.stubcoder.harness.taint;

import com.google.gson.Gson;
import java.io.File;
import java.io.IOException;
import java.math.BigDecimal;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.NumberFormat;
import java.time.Clock;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.function.IntSupplier;
import java.util.stream.Collectors;

/** Code that {@link TaintsTest} instruments. Each value is handed over with the provenance that it should have. */
public final class Readings {
    static final String PROPERTY = "readings.key";
    private static final int WORKERS = 2 * Runtime.getRuntime().availableProcessors();
    private static final String KEY = System.getProperty(PROPERTY);
    private static final long PATIENCE = Duration.ofMinutes(5).toMillis();

    private final BiConsumer<String, Object> check;
    private final int hour = LocalTime.now().getHour();
    private final Clock clock = Clock.systemUTC();
    /** Set by reflection, as a container would. */
    private String injected;

    public Readings(BiConsumer<String, Object> check) {
        this.check = check;
    }

    public void computed(int cents, String name) {
        check.accept("known", "/plots/" + name + "/" + cents * 7);
        check.accept("known", new StringBuilder(name).reverse().append(cents).toString());
        check.accept("known", String.format("%s-%05d", name.toUpperCase(), cents));
        check.accept("known", String.format(Locale.ROOT, "%.2f", cents / 100.0));
        check.accept("known", Base64.getEncoder().encodeToString(name.getBytes(StandardCharsets.UTF_8)));
        check.accept(
                "known", List.of(cents, 4_321).stream().mapToInt(it -> it * 3).sum());
        check.accept("known", List.of(name, "fallow").stream().collect(Collectors.joining(", ")));
        check.accept("known", BigDecimal.valueOf(cents).multiply(new BigDecimal("1.19")));
        check.accept("known", URI.create("http://garden.test/").resolve(name));
        check.accept("known", LocalDate.parse("2001-02-03").plusDays(cents).toString());
        check.accept("known", new Gson().toJson(Map.of("crop", name)));
        check.accept("known", StandardCharsets.UTF_8.name());
        check.accept("known", PATIENCE);
    }

    public void beside(int cents, String name) {
        Map<String, Object> event = new HashMap<>();
        event.put("at", System.currentTimeMillis());
        event.put("cents", cents);
        event.put("name", name + "!");
        check.accept("known", event.get("cents"));
        check.accept("known", event.get("name"));
        check.accept("known", event.size());
        check.accept("TIME", event.get("at"));
        check.accept("FOREIGN", event.toString());
    }

    public void ofTheMoment(int cents, String name) {
        check.accept("TIME", LocalDate.now().plusDays(cents));
        check.accept("TIME", LocalDate.now(clock));
        check.accept("FOREIGN", name + LocalDate.now());
        check.accept("FOREIGN", System.currentTimeMillis() / 60_000);
        check.accept("TIME", LocalDate.now().getYear());
        check.accept("FOREIGN", LocalDate.now().getDayOfWeek());
        check.accept("FOREIGN", hour);
        check.accept("FOREIGN", String.format("%s at %d", name, hour));
        check.accept("FOREIGN", UUID.randomUUID().toString());
    }

    public void ofTheMachine(int cents, String name) {
        int workers = WORKERS;
        IntSupplier captured = () -> workers + 1;
        check.accept("FOREIGN", captured.getAsInt());
        check.accept("FOREIGN", Optional.of(workers).orElse(0));
        check.accept("FOREIGN", ZoneId.systemDefault().getId());
        check.accept("FOREIGN", Locale.getDefault().getLanguage());
        check.accept("FOREIGN", String.format("%.2f", cents / 100.0));
        check.accept("FOREIGN", NumberFormat.getInstance().format(cents));
        check.accept("FOREIGN", LocalDate.of(2001, 3, 4).format(DateTimeFormatter.ofPattern("d MMMM")));
        check.accept("known", LocalDate.of(2001, 3, 4).format(DateTimeFormatter.ofPattern("yyyy-MM 'day' d")));
        check.accept("FOREIGN", String.format("%s%n", name));
        check.accept("known", (name + System.lineSeparator()).trim());
        check.accept("FOREIGN", new File(name).getAbsolutePath());
    }

    public void hashes(int cents, String name) {
        check.accept("FOREIGN", name.hashCode() + "-" + Objects.hash(name, cents));
        int hash = 17;
        for (char letter : (name + name).toCharArray()) {
            hash = 31 * hash + letter;
        }
        check.accept("FOREIGN", hash);
        check.accept("FOREIGN", "at " + new Object());
        check.accept("FOREIGN", new StringBuilder("at ").append(new Object()).toString());
    }

    public void secrets(int cents, String name) throws IOException {
        check.accept("PRIVATE", "Bearer " + System.getenv("NO_SUCH_VARIABLE"));
        check.accept("PRIVATE", System.getProperty("no.such.property", "fallow"));
        check.accept("PRIVATE", KEY.substring(2));
        check.accept("PRIVATE", KEY.length());
        check.accept("PRIVATE", Base64.getEncoder().encodeToString((name + KEY).getBytes(StandardCharsets.UTF_8)));
        List<String> headers = new ArrayList<>();
        headers.add(KEY);
        check.accept("PRIVATE", String.join(",", headers));
        check.accept("PRIVATE", new Gson().toJson(Map.of("key", KEY)));
        // Its words are all among this class's own.
        check.accept(
                "PRIVATE",
                Files.readAllLines(Path.of(System.getProperty("readings.file"))).get(0));
        check.accept("FOREIGN", "Basic " + injected);
    }
}
