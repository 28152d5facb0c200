package hire;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.logging.Logger;

public class Depot {
    private static final Logger LOG = Logger.getLogger("depot");

    public static class Bike {
        private int number;
        private int miles;

        public int getNumber() { return number; }
        public void setNumber(int number) { this.number = number; }
        public int getMiles() { return miles; }
        public void setMiles(int miles) { this.miles = miles; }
    }

    public static class NoSuchBike extends RuntimeException {}

    public interface Fleet {
        List<Bike> all();
        Optional<Bike> find(int number);
        int rate(String model);
        int deposit();
        int inTransaction(Function<String, Integer> work);
        void oil();
        void scrap();
    }

    private final Fleet fleet;

    public Depot(Fleet fleet) {
        this.fleet = fleet;
    }

    public int price(String model) {
        LOG.info("pricing " + model);
        int rate = fleet.rate(model); //! surviving-fault: `model` could be `null` in this call of `rate`
        return rate + fleet.deposit(); //! surviving-fault: `+` could be `-`
    }

    public long worn() {
        return fleet.all().stream()
                .filter(bike -> bike.getMiles() >= 900) //! surviving-fault: could
                .count();
    }

    public int ride(int number, int miles) {
        Bike bike = fleet.all().get(0);
        if (bike.getNumber() == number) {
            bike.setMiles(bike.getMiles() + miles); //! unrun-code: this line
        }
        return bike.getMiles();
    }

    public Bike bike(int number) {
        return fleet.find(number).orElseThrow(() -> new NoSuchBike()); //! unrun-code: this lambda
    }

    public int audit() {
        return fleet.inTransaction(ledger -> ledger.length()); //! unrun-code: this lambda
    }

    public void book(String rider, int age) {
        if (rider.isEmpty()) { //! surviving-fault: `rider.isEmpty()` could always be false
            throw new IllegalArgumentException("Who rides?");
        }
        if (age < 16) { //! unrun-code: lines
            throw new IllegalArgumentException("The rider is too young.");
        }
    }

    public void service() {
        fleet.oil(); //! surviving-fault: This call of `oil` could be dropped
        fleet.oil(); // stubcoder:ignore
    }

    public int spare() { //! unrun-code: `spare`
        return fleet.deposit() / 2;
    }
}
