package shop;

import java.io.IOException;

/** Calls through builders and chains of getters. */
public class Chains {
    public interface Workshop {
        Order order();

        Cupboard cupboard();
    }

    public interface Order {
        Order placedAt(long nanos);
        Order boxed();
        int price();
    }

    public interface Cupboard {
        Drawer top();
    }

    public interface Drawer {
        Tray front();
    }

    public interface Tray {
        void empty() throws IOException;
        void wipe();
    }

    private final Workshop workshop;

    public Chains(Workshop workshop) {
        this.workshop = workshop;
    }

    public int giftPrice() {
        return workshop.order().placedAt(System.nanoTime()).boxed().price();
    }

    public void clean() {
        workshop.cupboard().top().front().wipe();
    }

    public boolean tidy() {
        try {
            workshop.cupboard().top().front().empty();
            return true;
        } catch (IOException stuck) {
            return false;
        }
    }
}
