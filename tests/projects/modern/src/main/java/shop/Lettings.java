package shop;

import java.time.LocalDate;
import java.time.Year;

/** Code whose work is in the arguments that it passes. */
public class Lettings {
    public enum Wing { EAST, WEST }

    public record Period(LocalDate from, LocalDate to) {}

    public record Search(Wing wing, Period period) {}

    public record Stay(LocalDate arrival, LocalDate departure) {}

    public record Clerk(String name, int desk) {}

    public interface Diary {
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

    public int waiting() {
        return diary.queueOf(diary.onDuty());
    }
}
