package parcels;

import java.util.List;

public class Tracking {
    private final Depot depot;

    public Tracking(Depot depot) {
        this.depot = depot;
    }

    public String status(String code) {
        if (depot.isOnStrike()) {
            return "Delayed";
        }
        List<String> scans = depot.scans(code);
        return scans.isEmpty() ? "Not posted" : "Last seen in " + scans.get(scans.size() - 1);
    }

    public String label(String code) {
        return depot.find(code).map(parcel -> code + " to " + parcel.getTown()).orElse(code);
    }
}
