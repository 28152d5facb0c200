package shop;

@lombok.Builder
@lombok.Getter
public class Parcel {
    private final String address;
    private final int grams;
}
