package shop;

import com.google.gson.Gson;
import com.google.gson.reflect.TypeToken;
import java.util.Map;

/** Reads and writes JSON. */
public class Documents {
    public interface Workshop {
        long[] firings();

        String owner();

        String prices();
    }

    private final Workshop workshop;

    public Documents(Workshop workshop) {
        this.workshop = workshop;
    }

    public Map<String, Integer> prices() {
        return Map.copyOf(new Gson().fromJson(workshop.prices(), new TypeToken<Map<String, Integer>>() {}.getType()));
    }

    public String leaflet() {
        Map<String, Object> facts = new java.util.TreeMap<>();
        facts.put("firings", workshop.firings());
        facts.put("owner", workshop.owner());
        return new Gson().toJson(facts);
    }
}
