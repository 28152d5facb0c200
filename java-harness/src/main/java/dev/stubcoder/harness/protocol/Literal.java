package dev.stubcoder.harness.protocol;

/** A literal of Java. {@link Literals} turns it into its value and back. */
@Union
public abstract class Literal extends Data {
    private Literal() {}

    public static final class Null extends Literal {}

    @Tag("boolean")
    @Tuple("value")
    public static final class Bool extends Literal {
        public final boolean value;

        public Bool(boolean value) {
            this.value = value;
        }
    }

    /** A character too, by its code unit. */
    @Tag("integer")
    @Tuple({"keyword", "value"})
    public static final class Integral extends Literal {
        public final String keyword;
        public final long value;

        public Integral(String keyword, long value) {
            this.keyword = keyword;
            this.value = value;
        }
    }

    @Tuple({"keyword", "digits"})
    public static final class Real extends Literal {
        public final String keyword;
        public final String digits;

        public Real(String keyword, String digits) {
            this.keyword = keyword;
            this.digits = digits;
        }
    }

    @Tag("string")
    @Tuple("value")
    public static final class Text extends Literal {
        public final String value;

        public Text(String value) {
            this.value = value;
        }
    }

    @Tag("class")
    @Tuple("type")
    public static final class ClassLiteral extends Literal {
        public final JavaType type;

        public ClassLiteral(JavaType type) {
            this.type = type;
        }
    }
}
