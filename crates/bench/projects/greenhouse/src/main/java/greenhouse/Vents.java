package greenhouse;

import java.io.IOException;

public class Vents {
    private final Sensor sensor;

    public Vents(Sensor sensor) {
        this.sensor = sensor;
    }

    public boolean shouldOpen() throws IOException {
        return sensor.read("celsius") > 28 && sensor.read("wind") < 50;
    }

    public int warming() throws IOException {
        int before = sensor.read("celsius");
        return sensor.read("celsius") - before;
    }
}
