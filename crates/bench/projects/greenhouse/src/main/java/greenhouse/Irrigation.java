package greenhouse;

import java.io.IOException;

public class Irrigation {
    private static final int MOIST = 40;

    public String tend(Bed bed) {
        try {
            int moisture = bed.sensor().read("moisture");
            if (moisture >= MOIST) {
                return bed.crop() + " needs nothing";
            }
            bed.water(MOIST - moisture);
            return bed.crop() + " watered";
        } catch (IOException failure) {
            return "Sensor fault: " + failure.getMessage();
        }
    }
}
