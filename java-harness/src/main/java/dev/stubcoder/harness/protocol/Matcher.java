package dev.stubcoder.harness.protocol;

import java.util.List;

/** What a stub accepts for one parameter. */
@Union
public abstract class Matcher extends Data {
    private Matcher() {}

    public static final class Any extends Matcher {}

    @Tag("typed")
    @Tuple("type")
    public static final class OfType extends Matcher {
        public final JavaType type;

        public OfType(JavaType type) {
            this.type = type;
        }
    }

    @Tuple("value")
    public static final class Eq extends Matcher {
        public final Expr value;

        public Eq(Expr value) {
            this.value = value;
        }
    }

    /** A call that registers a matcher, such as a captor's. */
    @Tuple("call")
    public static final class Written extends Matcher {
        public final Expr call;

        public Written(Expr call) {
            this.call = call;
        }
    }

    /** The user's own text, which is run as {@link Any} and left to the proof. */
    @Tuple("text")
    public static final class Opaque extends Matcher {
        public final String text;

        public Opaque(String text) {
            this.text = text;
        }
    }

    /** The variable arguments, one by one. */
    @Tuple("items")
    public static final class Spread extends Matcher {
        public final List<Matcher> items;

        public Spread(List<Matcher> items) {
            this.items = items;
        }
    }
}
