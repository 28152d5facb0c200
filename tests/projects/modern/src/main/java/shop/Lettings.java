package shop;

import java.time.LocalDate;
import java.time.Year;
import java.util.List;

/** Code whose work is in the arguments that it passes. */
public class Lettings {
    public enum Wing { EAST, WEST }

    public record Period(LocalDate from, LocalDate to) {}

    public record Search(Wing wing, Period period) {}

    public record Stay(LocalDate arrival, LocalDate departure) {}

    public record Clerk(String name, int desk) {}

    public interface Grounds {}

    public enum Objection implements Grounds { PETS, ARREARS }

    public static class Refusal extends RuntimeException {
        public final transient Grounds grounds;

        public Refusal(Grounds grounds) {
            this.grounds = grounds;
        }
    }

    public record Notice(String link) {}

    public interface Diary {
        void vet(String tenant);

        String site();

        int post(Notice notice);

        List<Integer> rooms();

        int keysFor(List<Integer> rooms);

        int nights(LocalDate from, LocalDate to);

        int vacancies(Search search);

        boolean isTaken(String room);

        int rent(String room);

        Stay lastStay();

        Clerk onDuty();

        int queueOf(Clerk clerk);
    }

    private final Diary diary;

    public Lettings(Diary diary) {
        this.diary = diary;
    }

    public int nightsIn(int year) {
        return diary.nights(Year.of(year).atDay(1), Year.of(year + 1).atDay(1));
    }

    public int freeInTheWest(LocalDate from, LocalDate to) {
        return diary.vacancies(new Search(Wing.WEST, new Period(from, to)));
    }

    public int offer(int floor) {
        String room = "R" + floor;
        return diary.isTaken(room) ? 0 : diary.rent(room);
    }

    public int lastSeason() {
        Stay stay = diary.lastStay();
        return stay.arrival().equals(LocalDate.of(2031, 5, 1)) ? 31 : 0;
    }

    public void admit(String tenant) {
        diary.vet(tenant);
    }

    public int advertise() {
        return diary.post(new Notice(diary.site() + "/rooms"));
    }

    public int keys() {
        return diary.keysFor(diary.rooms());
    }

    public int waiting() {
        return diary.queueOf(diary.onDuty());
    }
}
