package dev.stubcoder.harness.instrument;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.time.LocalDate;
import java.util.Date;
import java.util.function.IntSupplier;

/** Code to instrument. */
public final class Samples {
    private Samples() {}

    public static void branches(IntSupplier stock, int wanted) {
        long left = stock.getAsInt() - wanted;
        if (left > 10L) {
            stock.getAsInt();
        }
    }

    public static void catches(IntSupplier stock, int wanted) {
        try {
            wanted /= stock.getAsInt();
        } catch (ArithmeticException none) {
            stock.getAsInt();
        }
    }

    public static void checksForZero(IntSupplier stock, int wanted) {
        if (stock.getAsInt() != 0) {
            stock.getAsInt();
        }
    }

    public static void ordersDates(IntSupplier stock, int wanted) {
        LocalDate.ofEpochDay(stock.getAsInt()).isBefore(LocalDate.ofEpochDay(9));
        new Date(5).after(new Date(stock.getAsInt()));
    }

    public static void asserts(IntSupplier stock, int wanted) {
        assertEquals(wanted, wanted + stock.getAsInt());
        org.junit.Assert.assertEquals("in stock", 7, stock.getAsInt());
    }
}
