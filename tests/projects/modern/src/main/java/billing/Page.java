package billing;

import java.util.stream.Stream;

public interface Page<T> {
    Stream<T> stream();
}
