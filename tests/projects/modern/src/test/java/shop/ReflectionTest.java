package shop;

import static org.junit.jupiter.api.Assertions.*;
import static org.mockito.Mockito.*;

import org.junit.jupiter.api.Test;
import shop.Reflection.*;

class ReflectionTest {
    private final Barn barn = mock(Barn.class);
    private final Reflection reflection = new Reflection(barn);

    interface Chores {
        @Due(Season.SPRING)
        void prune();

        @Due(Season.AUTUMN)
        void press(int kilos);
    }

    @Test
    void aMethodIsOneThatTheFileHasAnnotated() throws Exception {
        when(barn.chore()).thenReturn(Chores.class.getDeclaredMethod("press", int.class)); //+
        assertTrue(reflection.isDue(Season.AUTUMN));
    }

    @Test
    void aMethodComesWithItsClass() throws Exception {
        when(barn.job()).thenReturn(new Job(Chores.class, Chores.class.getDeclaredMethod("prune"))); //+
        assertEquals(Season.SPRING, reflection.seasonOfTheJob());
    }

    @Test
    void aClassIsAType() {
        when(barn.load("motto", String.class)).thenReturn(true); //+
        assertTrue(reflection.hasMotto());
    }

    @Test
    void aClassIsFoundByItsName() {
        doReturn(Runnable.class).when(barn).tool(); //+
        assertEquals("java.lang.Runnable", reflection.toolName());
    }
}
