package dev.stubcoder.harness.mockito;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.stubcoder.harness.types.Reflection;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.mockito.Mockito;

class MocksTest {
    interface Till {}

    @Test
    void aMockedClassIsLetGoWhenAnotherLoaderRuns() {
        Mockito.mock(Till.class);
        Set<?> remembered = (Set<?>) Reflection.staticField("org.mockito.internal.MockitoCore", "MOCKABLE_CLASSES");
        assertTrue(remembered.contains(Till.class));

        Mocks.forgetClassesOfOtherLoaders(new ClassLoader() {});

        assertFalse(remembered.contains(Till.class));
    }
}
