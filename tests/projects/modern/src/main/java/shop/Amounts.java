package shop;

import java.math.BigDecimal;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Adds up amounts, and compares them with limits. */
public class Amounts {
    public interface Barn {

        int stock(String sort);

        Number limit();

        List<Sale> sales();
    }

    public record Sale(BigDecimal price) {}

    public record Takings(int count, BigDecimal sum) {}

    private final Barn barn;

    public Amounts(Barn barn) {
        this.barn = barn;
    }

    public int stockOf(List<String> sorts) {
        return sorts.stream()
                .map(sort -> CompletableFuture.completedFuture(barn.stock(sort)))
                .mapToInt(CompletableFuture::join)
                .sum();
    }

    public int batchSize() {
        int size = barn.limit().intValue();
        if (size == 0) size = 24;
        return size;
    }

    public Takings takings() {
        List<Sale> sales = barn.sales();
        return new Takings(sales.size(), sales.stream().map(Sale::price).reduce(BigDecimal.ZERO, BigDecimal::add));
    }
}
