package dev.stubcoder.harness.interpret;

import java.util.function.LongConsumer;

/** An entity to instrument, whose setter is {@link #accept}. */
public final class Row implements LongConsumer {
    private long id;

    /** Stores a new row, and reports the id of what it gets back. */
    public static void insert(CandidateTest.Store store) {
        Row stored = (Row) store.insert(new Row());
        store.inserted(stored.id);
    }

    @Override
    public void accept(long key) {
        id = key;
    }
}
