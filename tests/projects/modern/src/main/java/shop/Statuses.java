package shop;

import java.net.HttpURLConnection;

/** Reads the status of an HTTP response. */
public class Statuses {
    public interface Barn {
        HttpResponse order(String sort);
    }

    public interface HttpResponse {
        int statusCode();
    }

    private final Barn barn;

    public Statuses(Barn barn) {
        this.barn = barn;
    }

    public boolean order(String sort) {
        return barn.order(sort).statusCode() == HttpURLConnection.HTTP_CREATED;
    }
}
