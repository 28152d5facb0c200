package billing;

import java.util.List;
import java.util.stream.Stream;

public class ListPage<T> implements Page<T> {
    private final List<T> content;

    public ListPage(List<T> content) { this.content = content; }

    public int size() { return content.size(); }

    @Override
    public Stream<T> stream() { return content.stream(); }
}
