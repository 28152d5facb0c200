package shop;

/** Gets times as numbers, and compares some with the system clock. */
public class Clocks {
    public interface Workshop {
        long getTime();

        long mixedTime();

        int settingSeconds();

        String getParameter(String name);
    }

    private final Workshop workshop;

    public Clocks(Workshop workshop) {
        this.workshop = workshop;
    }

    public boolean isOverripe() {
        return workshop.getTime() > 86_399_123L;
    }

    public boolean isFresh() {
        return System.currentTimeMillis() - workshop.mixedTime() < workshop.settingSeconds() * 1000L;
    }

    public boolean isSigned() {
        long age = System.currentTimeMillis() - Long.parseLong(workshop.getParameter("timestamp"));
        return Math.abs(age) < 600_000 && !workshop.getParameter("seal").isEmpty();
    }
}
