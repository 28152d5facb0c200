package greenhouse;

public interface Bed {
    Sensor sensor();

    String crop();

    void water(int litres);
}
