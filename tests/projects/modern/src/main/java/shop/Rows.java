package shop;

import java.util.*;

/** Code over rows, whose tests could pass with rows that the code skips or that give it nothing to decide. */
public class Rows {
    public enum Grade { FINE, FAIR, BRUISED, SOFT, ROTTEN }

    public record Basket(String owner, Grade grade) {}

    public static class Cask {
        private String label;
        private int litres;

        public String getLabel() { return label; }
        public void setLabel(String label) { this.label = label; }
        public int getLitres() { return litres; }
        public void setLitres(int litres) { this.litres = litres; }
    }

    public interface Cellar {
        List<Cask> casks();
        List<Cask> store(Iterable<Cask> casks);
        List<String> photos();
        List<Basket> baskets();
        Basket nextBasket();
        int getBottles(String wine);
        void sell(String owner);
        void press(String owner);
    }

    private final Cellar cellar;

    public Rows(Cellar cellar) {
        this.cellar = cellar;
    }

    public int draw(String label, int litres) {
        List<Cask> casks = cellar.casks();
        for (Cask cask : casks) {
            if (label.equals(cask.getLabel())) cask.setLitres(cask.getLitres() - litres);
        }
        return cellar.store(casks).get(0).getLitres();
    }

    public List<String> jpegs() {
        return cellar.photos().stream().filter(name -> name.endsWith(".jpg")).toList();
    }

    public Basket basketOf(String owner) {
        for (Basket basket : cellar.baskets()) {
            if (basket.owner().equals(owner)) return basket;
        }
        return null;
    }

    public int sort() {
        int sold = 0;
        for (Basket basket : cellar.baskets()) {
            switch (basket.grade()) {
                case FINE -> sold++;
                case FAIR, BRUISED -> cellar.press(basket.owner());
                default -> { }
            }
        }
        return sold;
    }

    public boolean takeNext() {
        return cellar.nextBasket().owner() != null;
    }

    /** The sign is wrong on purpose. */
    public boolean canShip(String wine, int bottles) {
        return cellar.getBottles(wine) + bottles < 0;
    }
}
