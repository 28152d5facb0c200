package shop;

import java.util.ArrayList;
import java.util.List;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.util.retry.Retry;

/** Hears of readings one after another. */
public class Signals {
    public interface Workshop {
        Flux<Integer> temperatures();

        Mono<Integer> pressure();

        void report(Observer observer);
    }

    public interface Observer {
        void onNext(String pot);

        void onError(Throwable cause);

        void onCompleted();
    }

    public static class SensorBusy extends Exception {}

    private final Workshop workshop;

    public Signals(Workshop workshop) {
        this.workshop = workshop;
    }

    public Flux<String> readings() {
        return workshop.temperatures().map(degrees -> degrees + " C");
    }

    public Mono<Integer> millibars() {
        return Mono.defer(workshop::pressure)
                .retryWhen(Retry.max(3).filter(SensorBusy.class::isInstance))
                .map(bars -> bars * 1000);
    }

    public List<String> fired() {
        List<String> heard = new ArrayList<>();
        List<String> complete = new ArrayList<>();
        workshop.report(new Observer() {
            @Override
            public void onNext(String pot) {
                heard.add("fired " + pot);
            }

            @Override
            public void onError(Throwable cause) {
                heard.clear();
            }

            @Override
            public void onCompleted() {
                complete.addAll(heard);
            }
        });
        return complete;
    }
}
