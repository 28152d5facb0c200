package shop;

import java.math.BigDecimal;
import java.util.List;

/** Each method has stubs that pass, and stubs that an author would write. */
public class Club {
    public interface Register {
        Member member(long id);
        List<Member> members();
        int seats();
        String nickname(long id);
        String fullName(long id);
        BigDecimal fee(List<String> courses);
        BigDecimal rate(String kind);
        Query query();
        String room(Course course);
        void announce(String news) throws java.io.IOException;
    }

    public record Course(String name) {}

    public interface Query {
        Query where(String filter);
        Result run();
    }

    public interface Result {
        int count();
    }

    @lombok.Data
    @lombok.Builder
    @lombok.NoArgsConstructor
    @lombok.AllArgsConstructor
    public static class Member {
        private String name;
        private boolean banned;
        private BigDecimal dues;
    }

    public record Enrolment(List<String> courses) {}

    public record Takings(int members, BigDecimal total) {}

    public static final String HONORARY = "honorary member";

    private final Register register;

    public Club(Register register) { this.register = register; }

    public Register getRegister() { return register; }
    public String badge(long id) { return "Hello, " + register.member(id).getName(); }
    public BigDecimal honoraryFee() { return register.rate(HONORARY); }
    public int freeSeats() { return register.seats(); }
    public BigDecimal price(Enrolment enrolment) { return register.fee(enrolment.courses()); }
    public int juniors() { return register.query().where("age < 18").run().count(); }

    public String callName(long id) {
        String name = register.nickname(id);
        return name != null ? name : register.fullName(id);
    }

    public void admit(long id) {
        if (register.member(id).isBanned()) throw new IllegalStateException("banned");
        if (register.seats() == 0) throw new IllegalStateException("full");
    }

    public String letter(long id) {
        try {
            return register.fullName(id).strip() + ", " + register.member(id + 1).getName();
        } catch (IllegalStateException down) {
            return "Dear member";
        }
    }

    public String judoRoom() { return register.room(new Course("judo")); }

    public boolean open() {
        try {
            register.announce("open");
            return true;
        } catch (java.io.IOException down) {
            return register.seats() >= 0;
        }
    }

    public Takings takings() {
        List<Member> members = register.members();
        return new Takings(members.size(), members.stream().map(Member::getDues).reduce(BigDecimal.ZERO, BigDecimal::add));
    }
}
