package shop;

import com.google.gson.Gson;
import com.google.gson.JsonParser;
import java.io.InputStreamReader;
import java.math.BigInteger;
import java.util.*;

/** Each method is hard to stub in a way of its own. */
public class Office {
    public interface Files {
        String find(String name);
        Customer owner();
        Folder inbox();
        Map<String, Integer> sizes();
        List<String> names();
        boolean isLocked(String name);
        int pages();
        void watch(Runnable listener);
    }

    public static class Folder {
        private final List<String> letters = new ArrayList<>();

        public void addLetter(String letter) { letters.add(letter); }
    }

    private final Files files;

    public Office(Files files) { this.files = files; }

    public String theme() { return JsonParser.parseString(files.find("theme")).getAsJsonObject().get("key").getAsString(); }
    public String ownerAsJson() { return new Gson().toJson(Map.of("name", files.find("owner"))); }
    public int sheets() { return BigInteger.valueOf(files.pages()).shiftLeft(2).intValue(); }
    public boolean hasMail() { return !files.inbox().letters.isEmpty(); }
    public int nameCount() { return files.names().size(); }
    public String ownerName() { return files.owner() == null ? "nobody" : files.owner().getName(); }
    public String access() { return files.isLocked("safe") + " " + files.isLocked("desk"); }
    public boolean isReady() { return Objects.nonNull(files.owner()) & Objects.nonNull(files.inbox()) & Objects.nonNull(files.find("rota")); }
    public String card() { return files.owner().getName() + ", " + files.find("title") + ", " + files.pages(); }
    public void onChange(Runnable listener) { files.watch(listener); }

    public String largest() {
        String name = files.find("largest");
        return files.sizes().containsKey(name) ? name : "none";
    }

    public String second() {
        String first = files.find("first");
        try {
            return first.isEmpty() || files.find("second") == null ? "neither" : "both";
        } catch (IllegalStateException missing) {
            return "only " + first;
        }
    }

    public static Customer read(String resource) {
        return new Gson().fromJson(new InputStreamReader(Office.class.getResourceAsStream(resource)), Customer.class);
    }
}
