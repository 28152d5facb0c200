package shop;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.*;
import java.nio.charset.StandardCharsets;
import java.util.*;

/** Its collaborator hands over content, fills what it is given, or is only told of something. */
public class Depot {
    public interface Feed {
        InputStream open();
        Reader manifest();
        byte[] label();
        String status();
        int read(byte[] buffer);
        void export(OutputStream out) throws IOException;
        void collect(List<String> codes);
        void dispatch(String code);
        void flush();
    }

    public record Crate(String owner, int weight, List<String> marks) {}

    private Feed feed;

    public Depot() {}

    public Depot(Feed feed) { this.feed = feed; }

    public String heading() throws IOException { return new String(feed.open().readAllBytes(), StandardCharsets.UTF_8); }
    public String firstLine() throws IOException { return "> " + new BufferedReader(feed.manifest()).readLine(); }
    public String label() { return new String(feed.label(), StandardCharsets.UTF_8); }
    public Crate crate() { return new Gson().fromJson(feed.manifest(), Crate.class); }
    public String owner() { return (String) new Gson().fromJson(feed.status(), Map.class).get("owner"); }
    public void ship(String code) { new Thread(() -> feed.dispatch(code.toUpperCase(Locale.ROOT))).start(); }
    public void shipSoon(String code) {
        new Thread(() -> {
            java.util.concurrent.locks.LockSupport.parkNanos(40_000_000);
            feed.dispatch(code.toUpperCase(Locale.ROOT));
        }).start();
    }

    public void close() { new Thread(feed::flush).start(); }

    public String berth() {
        JsonObject dock = JsonParser.parseString(feed.status()).getAsJsonObject().getAsJsonObject("dock");
        return dock.get("quay").getAsString() + " " + dock.get("berth").getAsInt();
    }

    public List<String> ships() {
        List<String> names = new ArrayList<>();
        for (JsonElement ship : JsonParser.parseString(feed.status()).getAsJsonObject().getAsJsonArray("ships")) {
            names.add(ship.getAsJsonObject().get("name").getAsString());
        }
        return names;
    }

    public String drain() {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        byte[] buffer = new byte[4];
        for (int count = feed.read(buffer); count > 0; count = feed.read(buffer)) all.write(buffer, 0, count);
        return all.toString(StandardCharsets.UTF_8);
    }

    public String backup() throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        feed.export(out);
        return out.toString(StandardCharsets.UTF_8);
    }

    public String firstCode() {
        List<String> codes = new ArrayList<>();
        feed.collect(codes);
        return codes.isEmpty() ? "none" : "#" + codes.get(0);
    }
}
