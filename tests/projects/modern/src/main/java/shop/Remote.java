package shop;

import java.util.List;
import org.springframework.web.client.RestClientResponseException;

/** A client that pages, and whose exceptions carry a response. */
public class Remote {
    public record Window(int index, int size) {
        public static Window of(int index, int size) { return new Window(index, size); }
    }

    public interface Slice<T> {
        List<T> getItems();
        int getIndex();
    }

    @lombok.EqualsAndHashCode
    public static class SliceImpl<T> implements Slice<T> {
        private final List<T> items;
        private final Window window;

        public SliceImpl(List<T> items) { this(items, new Window(0, items.size())); }

        public SliceImpl(List<T> items, Window window) {
            this.items = items;
            this.window = window;
        }

        public List<T> getItems() { return items; }
        public int getIndex() { return window.index(); }
    }

    public static class SoldOutException extends RuntimeException {
        public SoldOutException(String message) { super(message); }
    }

    public interface Api {
        Slice<String> wines(Window window);
        String order(String wine);
    }

    private final Api api;

    public Remote(Api api) {
        this.api = api;
    }

    public List<Object> browse(int index, int size) {
        Slice<String> slice = api.wines(Window.of(index, size));
        return List.of(slice.getIndex(), slice.getItems().get(0));
    }

    public String order(String wine) {
        try {
            return api.order(wine);
        } catch (RestClientResponseException refused) {
            if (refused.getStatusText().equals("Gone")) throw new SoldOutException("Sold out: " + refused.getResponseBodyAsString());
            throw refused;
        }
    }
}
