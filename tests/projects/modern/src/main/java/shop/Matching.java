package shop;

/** Passes arguments that are hard to match exactly. */
public class Matching {
    public interface Workshop {
        int newsSince(long time);

        int stock(String sort);

        int shelves(String site, String room);

        String print(String pattern);

        String print(String pattern, Object... values);

        int count(Object[] filters);
    }

    private final Workshop workshop;

    public Matching(Workshop workshop) {
        this.workshop = workshop;
    }

    public int stockOfACross(String mother, String father) {
        return workshop.stock("crosses/" + mother + "/" + father);
    }

    public int newsWhileWatching() throws InterruptedException {
        int news = workshop.newsSince(0L);
        Thread watch = new Thread(() -> workshop.newsSince(System.nanoTime()));
        watch.start();
        watch.join();
        return news;
    }

    public String capacity() {
        return workshop.shelves("mill", "east") + "/" + workshop.shelves("mill", "west");
    }

    public String sign() {
        return workshop.print("open", new Object[0]);
    }

    public int sold(String glaze, String size) {
        return workshop.count(new Object[] {glaze, size, 2026});
    }
}
