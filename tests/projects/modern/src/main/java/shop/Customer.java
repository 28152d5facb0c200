package shop;

public class Customer {
    private String name;
    private String city;
    private int visits;

    public String getName() { return name; }
    public void setName(String name) { this.name = name; }
    public String getCity() { return city; }
    public void setCity(String city) { this.city = city; }
    public int getVisits() { return visits; }
    public void setVisits(int visits) { this.visits = visits; }
}
