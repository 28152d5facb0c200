package shop;

import com.google.gson.Gson;
import com.google.gson.reflect.TypeToken;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;

public class Library {
    public enum Errand { LEND, RENEW, SHELVE }

    public static class Slip {
        final String code;
        final int kind;

        Slip(String code, int kind) {
            this.code = code;
            this.kind = kind;
        }

        public String getCode() { return code; }

        public Errand getErrand() { return Errand.values()[kind]; }
    }

    public static class Reply<T> {
        int status;
        T data;
    }

    public static class Book {
        String title;
        int pages;
    }

    public record Entry(String title, String author, String room, String shelf) {}

    public static class BusyException extends Exception {}

    public interface Shelf {
        boolean next();
        String spine();
    }

    public interface Desk {
        String penName();
        String legalName();
        String staffPin();
        String typed();
        boolean isOpen();
        boolean isMember();
        int fines();
        void reserve() throws IOException;
        void printSlip() throws IOException;
        int fetch() throws IOException;
        long pause();
        long millis();
        String field(String key);
        String getProperty(String key, String defaultValue);
        java.lang.reflect.Method handler();
        String mark();
        String catalogue();
        byte[] card();
        List<Slip> slips();
        void lend(String code);
        void shelve(String code);
    }

    private final Desk desk;
    private final List<Long> visits = new ArrayList<>();

    public Library(Desk desk) {
        this.desk = desk;
    }

    public int initials() {
        String name = desk.penName();
        if (name == null) name = desk.legalName();
        return name.isEmpty() ? 0 : 1;
    }

    public int letters(Shelf shelf) {
        int longest = 0;
        while (shelf.next()) longest = Math.max(longest, shelf.spine().length());
        return longest / 100;
    }

    public boolean admitsStaff() {
        if (!desk.isOpen()) return false;
        String pin = desk.staffPin();
        if (pin == null) return true;
        if (pin.equals(desk.typed())) return true;
        return false;
    }

    public void borrow() {
        if (!desk.isOpen()) return;
        if (!desk.isMember()) throw new IllegalStateException("Only members borrow");
        if (desk.fines() > 0) throw new IllegalStateException("Fines are due");
    }

    public boolean order() {
        try {
            desk.reserve();
            desk.printSlip();
            return true;
        } catch (IOException failure) {
            return false;
        }
    }

    public int stock() throws IOException {
        for (int tries = 0; ; tries++) {
            try {
                return desk.fetch();
            } catch (IOException failure) {
                if (tries > 0) throw failure;
            }
        }
    }

    public void hold() throws BusyException {
        try {
            desk.reserve();
        } catch (IOException failure) {
            if (failure instanceof InterruptedIOException) throw new BusyException();
        }
    }

    public void visit() {
        visits.add(desk.millis());
    }

    public long visitsWithin(long span) {
        long now = desk.millis();
        return visits.stream().filter(time -> now - time <= span).count();
    }

    public String label() {
        desk.field("shelf");
        desk.field("room");
        return desk.field("author").trim();
    }

    public Entry entry() {
        return new Entry(desk.field("title"), desk.field("author"), desk.field("room"), desk.field("shelf"));
    }

    public boolean isRetired() {
        return desk.handler().isAnnotationPresent(Deprecated.class);
    }

    public long found(String one, String other) {
        return desk.slips().stream().map(Slip::getCode).filter(java.util.Set.of(one, other)::contains).distinct().count();
    }

    public String status() {
        return new Gson().toJson(new java.util.TreeMap<>(java.util.Map.of("pause", desk.pause(), "open", desk.isOpen())));
    }

    public int loanDays() {
        return java.time.Period.parse(desk.getProperty("loan", "P14D")).getDays();
    }

    public boolean isReference() {
        String mark = desk.mark();
        return mark.length() > 2 && mark.charAt(0) == 'R' && mark.charAt(1) == '/';
    }

    public Book newest() {
        Reply<Book> reply = new Gson().fromJson(desk.catalogue(), new TypeToken<Reply<Book>>() {}.getType());
        if (reply.status != 200) throw new IllegalStateException();
        return reply.data;
    }

    public String holder() {
        return new String(Base64.getDecoder().decode(desk.card()), StandardCharsets.UTF_8);
    }

    public void work() {
        for (Slip slip : desk.slips()) {
            if (slip.getErrand() == Errand.SHELVE) desk.shelve(slip.getCode());
            if (slip.getErrand() == Errand.LEND && desk.isOpen()) desk.lend(slip.getCode());
        }
    }
}
