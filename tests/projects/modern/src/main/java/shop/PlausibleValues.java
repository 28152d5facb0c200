package shop;

/** Accepts many values, of which few look real. */
public class PlausibleValues {
    public interface Barn {
        Sprinkler sprinkler();

        char[] getPassword();

        String normalizeSort(String sort);

        int stock(String sort);

        String getLabel();

        Payout pay(String picker);

        String owner();
    }

    public record Sprinkler(String host, int port) {}

    public record Payout(boolean success, String reason) {}

    private final Barn barn;

    public PlausibleValues(Barn barn) {
        this.barn = barn;
    }

    public boolean isWatered() {
        return barn.sprinkler() != null;
    }

    public boolean isLocked() {
        return barn.getPassword() != null;
    }

    public int stock(String sort) {
        return barn.stock(barn.normalizeSort(sort));
    }

    public boolean isOrganic() {
        return barn.getLabel().startsWith("bio-");
    }

    public boolean pay(String picker) {
        return barn.pay(picker).success();
    }

    public boolean areTwins(Barn other) {
        return barn.owner().equals(other.owner().trim());
    }
}
