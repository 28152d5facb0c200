package shop;

import static org.assertj.core.api.Assertions.*;
import static org.mockito.Mockito.*;

import reactor.test.StepVerifier;
import org.junit.jupiter.api.Test;
import shop.Signals.*;

class SignalsTest {
    private final Workshop workshop = mock(Workshop.class);
    private final Signals signals = new Signals(workshop);

    @Test
    void eachStepOfAStreamIsSolved() {
        when(workshop.temperatures()).thenReturn(Flux.just(900, 1040, 1220)); //+
        StepVerifier.create(signals.readings()).expectNext("900 C").expectNext("1040 C", "1220 C").verifyComplete();
    }

    @Test
    void aPublisherFailsBeforeItsValue() {
        when(workshop.pressure()) //+
                .thenReturn(Mono.error(new SensorBusy())) //+
                .thenReturn(Mono.error(new SensorBusy())) //+
                .thenReturn(Mono.just(2)); //+
        StepVerifier.create(signals.millibars()).expectNext(2000).verifyComplete();
        verify(workshop, times(3)).pressure();
    }

    @Test
    void anObserverHearsTwoItemsAndTheEnd() {
        doAnswer(invocation -> { //+
            Observer observer = invocation.getArgument(0); //+
            observer.onNext("jug"); //+
            observer.onNext("vase"); //+
            observer.onCompleted(); //+
            return null; //+
        }).when(workshop).report(any(Observer.class)); //+
        assertThat(signals.fired()).containsExactly("fired jug", "fired vase");
    }
}
