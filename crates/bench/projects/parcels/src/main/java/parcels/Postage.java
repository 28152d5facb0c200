package parcels;

public class Postage {
    private final Depot depot;
    private final Tariff tariff;

    public Postage(Depot depot, Tariff tariff) {
        this.depot = depot;
        this.tariff = tariff;
    }

    public int cents(String code) {
        Parcel parcel = depot.find(code).orElseThrow();
        if (parcel.getGrams() > 20_000) {
            throw new IllegalArgumentException(code + " is too heavy");
        }
        int base = tariff.centsTo(parcel.getTown());
        return parcel.getGrams() > 2_000 ? base + tariff.surcharge(parcel.getGrams()) : base;
    }
}
