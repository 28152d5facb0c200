package shop;

import static org.junit.jupiter.api.Assertions.*;
import static org.mockito.Mockito.*;

import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import shop.Callbacks.*;

class CallbacksTest {
    private final Workshop workshop = mock(Workshop.class);
    private final Callbacks callbacks = new Callbacks(workshop);

    @Test
    void aListenerHearsFromTheMock() {
        AtomicBoolean isRipe = new AtomicBoolean();
        doAnswer(invocation -> { //+
            invocation.<Watcher>getArgument(0).onRipe(workshop); //+
            return null; //+
        }).when(workshop).watch(any(Watcher.class)); //+
        callbacks.onRipe(() -> isRipe.set(true));
        assertTrue(isRipe.get());
    }

    @Test
    void aTaskThatIsOnlyHandedOverDoesNotRun() {
        when(workshop.pots()).thenReturn(4); //+
        when(workshop.ignite()).thenReturn(true); //+
        assertTrue(callbacks.open());
        verify(workshop).later(any());
    }
}
