package shop;

import java.util.List;
import java.util.Map;
import lombok.Data;
import org.springframework.http.HttpHeaders;

/** Needs values that have a name in the test or a library, or that get one. */
public class Naming {
    public interface Workshop {
        Trader trader();

        Season getSeason();

        List<Kiln> kilns();

        String getParameter(String name);

        Map<String, String> getLabels(String room);
    }

    @Data
    public static class Trader {
        private long id;
    }

    private final Workshop workshop;

    public Naming(Workshop workshop) {
        this.workshop = workshop;
    }

    public Trader trader() {
        return workshop.trader();
    }

    public Season season() {
        return workshop.getSeason() == Season.AUTUMN ? Season.AUTUMN : null;
    }

    public Kiln firstKiln() {
        return workshop.kilns().get(0);
    }

    public String language() {
        return workshop.getParameter(HttpHeaders.ACCEPT_LANGUAGE);
    }

    public String takeLabel() {
        return workshop.getLabels("yard").remove("glaze");
    }
}
