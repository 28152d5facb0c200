package shop;

import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.*;

@RestController
public class Counter {
    @ResponseStatus(HttpStatus.GONE)
    public static class Discontinued extends RuntimeException {}

    public static class Closed extends RuntimeException {}

    private final Store store;

    public Counter(Store store) { this.store = store; }

    @GetMapping("/country")
    public String country() { return store.country(); }

    @ExceptionHandler(Closed.class)
    @ResponseStatus(HttpStatus.SERVICE_UNAVAILABLE)
    public void closed() {}
}
