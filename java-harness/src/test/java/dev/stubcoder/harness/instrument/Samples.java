package dev.stubcoder.harness.instrument;

import static org.junit.jupiter.api.Assertions.assertEquals;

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

    public static void asserts(IntSupplier stock, int wanted) {
        assertEquals(wanted, wanted + stock.getAsInt());
        org.junit.Assert.assertEquals("in stock", 7, stock.getAsInt());
    }
}
