package dev.stubcoder.harness.observe;

import static org.mockito.Mockito.mock;

import java.io.File;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLStreamHandler;
import java.util.AbstractList;
import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Date;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** Draws objects that throw, give null, never end or are huge when they are read, nested in each other. */
final class HostileObjects {
    private static final String HUGE = "x".repeat(40_000_000);
    private static final StringBuilder HUGE_BUILDER = new StringBuilder(HUGE);
    private static final BigInteger HUGE_NUMBER = BigInteger.ONE.shiftLeft(100_000_000);

    private final Random random;

    HostileObjects(long seed) {
        random = new Random(seed);
    }

    static URL urlWithoutText() {
        try {
            return new URL("http", "example.org", 80, "/", mock(URLStreamHandler.class));
        } catch (MalformedURLException impossible) {
            throw new AssertionError(impossible);
        }
    }

    Object next() {
        return next(3);
    }

    Throwable exception() {
        return new Broken();
    }

    private Object next(int depth) {
        if (depth == 0 || random.nextBoolean()) {
            return leaf();
        }
        Object part = next(depth - 1);
        return pick(List.of(
                () -> new Object[] {part, next(depth - 1)},
                () -> Arrays.asList(part, null, next(depth - 1)),
                () -> Collections.nCopies(Integer.MAX_VALUE, part),
                () -> Collections.singletonMap(part, next(depth - 1)),
                () -> Optional.of(part),
                () -> CompletableFuture.completedFuture(part),
                () -> new Holder(part)));
    }

    private Object leaf() {
        return pick(List.of(
                () -> HUGE,
                () -> HUGE_BUILDER,
                () -> HUGE_NUMBER,
                () -> new BigDecimal(HUGE_NUMBER, 2),
                () -> new HashMap<>(Map.of(HUGE, 1)),
                () -> Collections.nCopies(390, "\0".repeat(150_000)),
                () -> "\ud800",
                HostileObjects::urlWithoutText,
                () -> mock(File.class, call -> fail()),
                () -> mock(BigDecimal.class, call -> fail()),
                () -> Collections.unmodifiableList(new BrokenList()),
                () -> Collections.unmodifiableMap(new BrokenMap()),
                () -> CompletableFuture.failedFuture(new Broken()),
                BrokenDate::new,
                Broken::new,
                () -> {
                    List<Object> cycle = new ArrayList<>();
                    cycle.add(cycle);
                    return cycle;
                }));
    }

    private Object pick(List<Supplier<Object>> choices) {
        return choices.get(random.nextInt(choices.size())).get();
    }

    private <T> T fail() {
        switch (random.nextInt(4)) {
            case 0:
                throw new IllegalStateException();
            case 1:
                throw new AssertionError();
            case 2:
                throw new StackOverflowError();
            default:
                return null;
        }
    }

    private final class Holder {
        final Object part;
        final Object self = this;

        Holder(Object part) {
            this.part = part;
        }

        @Override
        public boolean equals(Object other) {
            return fail();
        }

        @Override
        public int hashCode() {
            return fail();
        }

        @Override
        public String toString() {
            return fail();
        }
    }

    private final class BrokenList extends AbstractList<Object> {
        @Override
        public Object get(int index) {
            return fail();
        }

        @Override
        public int size() {
            return Integer.MAX_VALUE;
        }
    }

    private final class BrokenMap extends AbstractMap<Object, Object> {
        @Override
        public Set<Entry<Object, Object>> entrySet() {
            return fail();
        }
    }

    private final class BrokenDate extends Date {
        private static final long serialVersionUID = 1;

        @Override
        public long getTime() {
            return fail();
        }
    }

    private final class Broken extends AssertionError {
        private static final long serialVersionUID = 1;

        @Override
        public String getMessage() {
            return random.nextBoolean() ? HUGE : fail();
        }

        @Override
        public Throwable getCause() {
            return random.nextBoolean() ? this : fail();
        }

        @Override
        public StackTraceElement[] getStackTrace() {
            return random.nextBoolean() ? new StackTraceElement[1] : fail();
        }
    }
}
