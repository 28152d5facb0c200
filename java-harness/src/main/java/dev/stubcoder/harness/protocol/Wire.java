package dev.stubcoder.harness.protocol;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.TypeAdapter;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Function;

/** Turns a line from the server into a request, and a reply into a line. No other class sees JSON. */
public final class Wire {
    private static final Gson GSON = new GsonBuilder()
            .disableHtmlEscaping()
            .registerTypeAdapterFactory(new Adapters())
            .registerTypeAdapter(String.class, asText(text -> text))
            .registerTypeAdapter(JavaType.class, asText(JavaType::parse))
            .registerTypeAdapter(Path.class, asText(text -> Path.of(text)))
            .create();

    private Wire() {}

    /** @throws com.google.gson.JsonParseException if it is malformed, or has a variant that is not known here */
    public static <T> T decode(String line, Class<T> type) {
        return GSON.fromJson(line, type);
    }

    public static String encode(Reply reply) {
        return GSON.toJson(Map.of("Ok", reply));
    }

    public static String encodeFault(String description) {
        return GSON.toJson(Map.of("Err", description));
    }

    private static <T> TypeAdapter<T> asText(Function<String, T> parse) {
        return new TypeAdapter<T>() {
            @Override
            public void write(JsonWriter out, T value) throws IOException {
                out.value(Surrogates.moved(value.toString()));
            }

            @Override
            public T read(JsonReader in) throws IOException {
                return parse.apply(in.nextString());
            }
        }.nullSafe();
    }
}
