package shop;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** Shows its collaborator's data in other shapes. */
@RestController
public class Views {
    public interface Workshop {
        List<Pot> pots();

        List<Price> prices();

        CompletableFuture<Integer> queue();

        Map<String, Object> totals();

        java.util.Optional<Potter> potter(String name);
    }

    public enum Standing {
        GUEST,
        MEMBER,
        BANNED
    }

    public static class Potter {
        private Standing standing;

        public void setStanding(Standing standing) {
            this.standing = standing;
        }

        public boolean isBanned() {
            return Standing.BANNED.equals(standing);
        }
    }

    public record Pot(long id, String name, int grams) {}

    public record Price(long potId, int cents) {}

    public record Tag(String text, int grams) {}

    private final Workshop workshop;

    public Views(Workshop workshop) {
        this.workshop = workshop;
    }

    public List<Tag> tags() {
        return workshop.pots().stream().map(pot -> new Tag("a " + pot.name(), pot.grams() + 20)).toList();
    }

    public List<String> offers() {
        List<Price> prices = workshop.prices();
        return workshop.pots().stream()
                .flatMap(pot -> prices.stream()
                        .filter(price -> price.potId() == pot.id())
                        .map(price -> pot.name() + " for " + price.cents()))
                .toList();
    }

    public CompletableFuture<Integer> waitingMinutes() {
        return workshop.queue().thenApply(pots -> pots * 15);
    }

    public String greeting(String name) {
        return workshop.potter(name).orElseThrow().isBanned() ? "keep out" : "welcome";
    }

    @GetMapping("/totals")
    public Map<String, Object> totals() {
        return workshop.totals();
    }
}
