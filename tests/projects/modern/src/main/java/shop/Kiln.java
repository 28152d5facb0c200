package shop;

public class Kiln {
    private long id;
    private String room;

    public long getId() { return id; }

    public void setId(long id) { this.id = id; }

    public String getRoom() { return room; }

    public void setRoom(String room) { this.room = room; }
}
