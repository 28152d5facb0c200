package parcels;

import java.util.List;
import java.util.Optional;

public interface Depot {
    Optional<Parcel> find(String code);

    List<String> scans(String code);

    boolean isOnStrike();
}
