package greenhouse;

import static org.junit.Assert.assertEquals;
import static org.mockito.Mockito.doThrow;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.when;

import java.io.IOException;
import org.junit.Test;

public class IrrigationTest {
    private final Bed bed = mock(Bed.class);
    private final Sensor sensor = mock(Sensor.class);

    @Test
    public void watersADryBed() throws IOException {
        when(bed.sensor()).thenReturn(sensor);
        when(bed.crop()).thenReturn("Basil");
        when(sensor.read("moisture")).thenReturn(25);

        assertEquals("Basil watered", new Irrigation().tend(bed));
        verify(bed).water(15);
    }

    @Test
    public void leavesAMoistBed() throws IOException {
        when(bed.sensor()).thenReturn(sensor);
        when(bed.crop()).thenReturn("Chard");
        when(sensor.read("moisture")).thenReturn(60);

        assertEquals("Chard needs nothing", new Irrigation().tend(bed));
    }

    @Test
    public void reportsAFaultySensor() throws IOException {
        when(bed.sensor()).thenReturn(sensor);
        doThrow(new IOException("no signal")).when(sensor).read("moisture");

        assertEquals("Sensor fault: no signal", new Irrigation().tend(bed));
    }
}
