package shop;

import java.io.IOException;

/** Throws on a mock's default answer. */
public class Exports {
    public interface Barn {
        boolean isOpen();

        boolean isCertified();
    }

    private final Barn barn;

    public Exports(Barn barn) {
        this.barn = barn;
    }

    public void export() throws IOException {
        if (!barn.isOpen()) {
            return;
        }
        if (!barn.isCertified()) {
            throw new IOException("No papers");
        }
    }
}
