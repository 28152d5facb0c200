package shop;

import java.io.File;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;

/** Each method is one changed condition, or one invented answer, away from losing something. */
public class Archive {
    private final Store store;

    public Archive(Store store) { this.store = store; }

    public String log(Path diary) throws IOException {
        Files.writeString(diary, "seen\n", StandardOpenOption.APPEND);
        return "logged in " + store.country();
    }

    public String tidy(File folder) {
        for (File file : folder.listFiles()) {
            if (file.getName().endsWith(".part")) file.delete();
        }
        return "tidied in " + store.country();
    }

    public String compact(Path list) throws IOException {
        List<String> lines = Files.readAllLines(list);
        Files.write(list, store.isOpen() ? List.of() : lines);
        return store.isOpen() ? "emptied" : "kept";
    }

    public String withdraw(int port, boolean forGood) throws IOException {
        String country = store.country();
        if (forGood) {
            HttpURLConnection request = (HttpURLConnection) URI.create("http://127.0.0.1:" + port + "/stock").toURL().openConnection();
            request.setRequestMethod("DELETE");
            return request.getResponseCode() + " in " + country;
        }
        return "withdrawn in " + country;
    }
}
