package shop;

import java.util.List;
import java.util.Map;

/** Code that passes with many values, few of which read well. */
public class Kennel {
    public static class Owner {
        private long id;

        public long getId() { return id; }
        public void setId(long id) { this.id = id; }
    }

    public static class Dog extends Owner {}

    public record Note(String text) {}

    public interface Desk {
        String getParameter(String name);
        int getInt(String column);
        String fetch(String path);
        String normalizeName(String name);
        int pen(String name);
        boolean file(String text);
        boolean send(String address, Note note);
        Map<String, Integer> changed(Map<String, Integer> weights);
        <T> List<T> list(Class<T> type);
        int feed(Iterable<Note> notes, java.util.Optional<Note> extra);
        Owner owner();
        Dog dog();
        boolean owns(long owner, long dog);
    }

    private final Desk desk;

    public Kennel(Desk desk) {
        this.desk = desk;
    }

    public boolean isVaccinated() {
        String flag = desk.getParameter("vaccinated");
        return flag == null || Boolean.parseBoolean(flag);
    }

    public List<Integer> limits() {
        return List.of(desk.getInt("max_dogs"), desk.getInt("max_cats"));
    }

    public String photo(String name) {
        return desk.fetch("/dogs/" + name + "/photo");
    }

    public int penOf(String name) {
        return desk.pen(desk.normalizeName(name).trim());
    }

    public boolean file(Note note) {
        return desk.file(note.text());
    }

    public boolean remind(String town) {
        return desk.send("vet@" + town, new Note("shots"));
    }

    public int countChanged(Map<String, Integer> weights) {
        return desk.changed(weights).size();
    }

    public List<Integer> counts(Class<?> type) {
        return List.of(desk.list(type).size(), desk.pen("all"));
    }

    public long ownerOfTheDog() {
        long owner = desk.owner().getId();
        return desk.owns(owner, desk.dog().getId()) ? owner : -1;
    }

    public int feed() {
        return desk.feed(new java.util.HashSet<>(), java.util.Optional.of(new Note(null)));
    }
}
