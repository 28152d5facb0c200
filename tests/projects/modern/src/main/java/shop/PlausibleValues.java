package shop;

/** Accepts many values, of which few look real. */
public class PlausibleValues {
    public interface Barn {

        char[] getPassword();

        String normalizeSort(String sort);

        int stock(String sort);

        String getLabel();

        String owner();
    }

    private final Barn barn;

    public PlausibleValues(Barn barn) {
        this.barn = barn;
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

    public boolean areTwins(Barn other) {
        return barn.owner().equals(other.owner().trim());
    }
}
