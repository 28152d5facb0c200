package hire;

import static org.junit.jupiter.api.Assertions.*;

import org.junit.jupiter.api.Disabled;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RackTest {
    private final Rack rack = new Rack();

    @ParameterizedTest
    @ValueSource(ints = {0, 3})
    void aSlotIsTwoFeet(int slots) {
        assertEquals(slots, rack.slots(2 * slots));
    }

    @Test
    void closesAfterAVisit() {
        assertEquals(1, rack.visit(1));
        assertEquals(0, Rack.open());
    }

    @Test
    void knowsWhoRegistered() {
        assertTrue(rack.register("Oda"));
    }

    @Test
    void fails() {
        assertEquals(1, rack.slots(4));
    }

    @Test
    void flaky() {
        boolean wasSet = System.clearProperty("hire.flaky") != null;
        if (!wasSet) {
            System.setProperty("hire.flaky", "");
        }
        assertFalse(wasSet);
    }

    @Test
    void slow() throws InterruptedException {
        Thread.sleep(2050);
        assertEquals(6, rack.lock(2));
    }

    @Test
    @Disabled
    void disabled() {
        fail();
    }
}
