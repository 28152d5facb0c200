package shop;

/** Hands listeners and tasks to its collaborator. */
public class Callbacks {
    public interface Workshop {
        void watch(Watcher watcher);

        boolean ignite();

        void log(String pattern, Object... values);

        int pots();

        int cups();

        void later(Runnable task);
    }

    public interface Watcher {
        void onRipe(Workshop workshop);
    }

    private final Workshop workshop;

    public Callbacks(Workshop workshop) {
        this.workshop = workshop;
    }

    public void onRipe(Runnable task) {
        workshop.watch(source -> task.run());
    }

    public boolean open() {
        workshop.later(() -> {
            if (workshop.cups() == 0) workshop.log("no cups");
        });
        return workshop.pots() > 3 && workshop.ignite();
    }
}
