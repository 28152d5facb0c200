package parcels;

public interface Tariff {
    int centsTo(String town);

    int surcharge(int grams);
}
