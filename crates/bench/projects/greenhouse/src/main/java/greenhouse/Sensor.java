package greenhouse;

import java.io.IOException;

public interface Sensor {
    int read(String quantity) throws IOException;
}
