package shop;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Needs data that the test resources hold. */
public class FixtureFiles {
    public interface Barn {
        Lease lease(String field);

        String getLeaseFile();
    }

    public static class Lease {
        private String tenant;
        private int years;

        public String tenant() {
            return tenant;
        }

        public int years() {
            return years;
        }
    }

    private final Barn barn;

    public FixtureFiles(Barn barn) {
        this.barn = barn;
    }

    public Lease lease(String field) {
        return barn.lease(field);
    }

    public boolean isLeasedTo(String tenant) throws IOException {
        return Files.readString(Path.of(barn.getLeaseFile())).contains(tenant);
    }
}
