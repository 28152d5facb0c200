package shop;

@lombok.Builder
@lombok.Getter
@lombok.AllArgsConstructor(access = lombok.AccessLevel.PRIVATE)
public class Voucher {
    private final String code;
    private final int percent;
}
