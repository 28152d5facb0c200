package dev.stubcoder.harness.mockito;

import java.util.function.Consumer;
import org.mockito.Mockito;
import org.mockito.listeners.MockCreationListener;
import org.mockito.mock.MockCreationSettings;

/** Hears of the mocks that this thread makes. */
public final class NewMocks implements MockCreationListener {
    private final Consumer<Object> ofObjects;
    private final Consumer<Class<?>> ofClasses;

    private NewMocks(Consumer<Object> ofObjects, Consumer<Class<?>> ofClasses) {
        this.ofObjects = ofObjects;
        this.ofClasses = ofClasses;
    }

    public static void listen(Consumer<Object> ofObjects, Consumer<Class<?>> ofClasses) {
        Mockito.framework().addListener(new NewMocks(ofObjects, ofClasses));
    }

    @Override
    @SuppressWarnings("rawtypes") // Mockito declares it so.
    public void onMockCreated(Object mock, MockCreationSettings settings) {
        MockedReflection.note(mock);
        ofObjects.accept(mock);
    }

    @Override
    @SuppressWarnings("rawtypes") // Mockito declares it so.
    public void onStaticMockCreated(Class<?> type, MockCreationSettings settings) {
        ofClasses.accept(type);
    }
}
