package dev.stubcoder.harness.protocol;

import java.util.List;

/** What an object looks like. */
@Union
public abstract class Shape extends Data {
    private Shape() {}

    @Tag("literal")
    @Tuple("literal")
    public static final class Constant extends Shape {
        public final Literal literal;

        public Constant(Literal literal) {
            this.literal = literal;
        }
    }

    @Tag("constant")
    @Tuple({"type", "name"})
    public static final class EnumConstant extends Shape {
        public final JavaType type;
        public final String name;

        public EnumConstant(JavaType type, String name) {
            this.type = type;
            this.name = name;
        }
    }

    /** A collection, an array, an {@code Optional} or a completed future. */
    @Tuple({"type", "items"})
    public static final class Items extends Shape {
        public final JavaType type;
        public final List<Value> items;

        public Items(JavaType type, List<Value> items) {
            this.type = type;
            this.items = items;
        }
    }

    @Tuple("entries")
    public static final class Entries extends Shape {
        public final List<Pair<Value, Value>> entries;

        public Entries(List<Pair<Value, Value>> entries) {
            this.entries = entries;
        }
    }

    /** A value class of the JDK, by its {@code toString}. */
    @Tuple({"type", "text"})
    public static final class Text extends Shape {
        public final JavaType type;
        public final String text;

        public Text(JavaType type, String text) {
            this.type = type;
            this.text = text;
        }
    }

    @Tag("object")
    @Tuple({"type", "fields"})
    public static final class Fields extends Shape {
        public final JavaType type;
        public final List<Pair<String, Value>> fields;

        public Fields(JavaType type, List<Pair<String, Value>> fields) {
            this.type = type;
            this.fields = fields;
        }
    }

    @Tuple("type")
    public static final class Mock extends Shape {
        public final JavaType type;

        public Mock(JavaType type) {
            this.type = type;
        }
    }
}
