package greenhouse;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;
import static org.mockito.Mockito.when;

import java.io.IOException;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.mockito.Mock;
import org.mockito.junit.MockitoJUnitRunner;

@RunWith(MockitoJUnitRunner.class)
public class VentsTest {
    @Mock Sensor sensor;

    @Test
    public void openOnAHotCalmDay() throws IOException {
        when(sensor.read("celsius")).thenReturn(33);
        when(sensor.read("wind")).thenReturn(10);

        assertTrue(new Vents(sensor).shouldOpen());
    }

    @Test
    public void warmingIsTheRiseBetweenReadings() throws IOException {
        when(sensor.read("celsius")).thenReturn(18, 21);

        assertEquals(3, new Vents(sensor).warming());
    }
}
