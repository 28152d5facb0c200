package shop;

import java.util.List;

/** Looks up rows, which must agree with the query that found them. */
public class Queries {
    public interface Barn {
        List<Tree> findBySort(String sort);

        Picker findPicker(String name);

        boolean isOpen();
    }

    public record Picker(String name, String email) {}

    public record Tree(String label, String sort) {}

    private final Barn barn;

    public Queries(Barn barn) {
        this.barn = barn;
    }

    public String firstOf(String sort) {
        return barn.findBySort(sort).get(0).label();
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
}
