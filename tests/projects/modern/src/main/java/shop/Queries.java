package shop;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Looks up rows, which must agree with the query that found them. */
public class Queries {
    public interface Barn {
        List<Tree> findBySort(String sort);

        List<Row> findAllOrderByNumberAsc();

        Picker findPicker(String name);

        boolean isOpen();
    }

    public record Picker(String name, String email) {}

    public record Tree(String label, String sort) {}

    public record Row(int number, String crop) {}

    private final Barn barn;

    public Queries(Barn barn) {
        this.barn = barn;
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

    public String greet(String name) {
        if (!barn.isOpen()) {
            return "closed";
        }
        return barn.findPicker(name) == null ? "Who?" : "Hello";
    }

    public Picker picker(String email) {
        return barn.findPicker(email.substring(0, email.indexOf('@')));
    }
}
