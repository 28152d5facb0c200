package dev.stubcoder.harness.frameworks;

import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.verifyNoInteractions;

import junit.framework.TestCase;
import org.junit.jupiter.api.Test;

class JUnit4Test {
    public static class Till extends TestCase {
        public void testOpens() {
            assertEquals("testOpens", getName());
        }

        @org.junit.Test
        public void closes() {
            fail("A TestCase runs only what is named for a test.");
        }
    }

    @Test
    void aMethodThatItsRunnerPassesOverNeitherPassesNorFails() throws NoSuchMethodException {
        Framework.Listener ofNamed = mock(Framework.Listener.class);
        Framework.Listener ofMarked = mock(Framework.Listener.class);

        new JUnit4(Till.class, Till.class.getMethod("testOpens")).run(ofNamed);
        new JUnit4(Till.class, Till.class.getMethod("closes")).run(ofMarked);

        verify(ofNamed).passed();
        verifyNoInteractions(ofMarked);
    }
}
