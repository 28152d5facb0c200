package dev.stubcoder.harness.protocol;

import java.util.List;

/** An expression of a stub program. The last two kinds are only read from a test's source, and cannot be evaluated. */
@Union
public abstract class Expr extends Data {
    private Expr() {}

    @Tag("literal")
    @Tuple("literal")
    public static final class Constant extends Expr {
        public final Literal literal;

        public Constant(Literal literal) {
            this.literal = literal;
        }
    }

    /** A local variable or a field of the test. */
    @Tuple("name")
    public static final class Named extends Expr {
        public final String name;

        public Named(String name) {
            this.name = name;
        }
    }

    /** A variable that the program defines. */
    @Tuple("variable")
    public static final class Local extends Expr {
        public final int variable;

        public Local(int variable) {
            this.variable = variable;
        }
    }

    public static final class Field extends Expr {
        public final Receiver receiver;
        public final String name;

        public Field(Receiver receiver, String name) {
            this.receiver = receiver;
            this.name = name;
        }
    }

    /** With {@code spread}, the variable arguments are listed one by one. */
    public static final class Call extends Expr {
        public final Receiver receiver;
        public final Member method;
        public final List<Expr> arguments;
        public final boolean spread;

        public Call(Receiver receiver, Member method, List<Expr> arguments, boolean spread) {
            this.receiver = receiver;
            this.method = method;
            this.arguments = arguments;
            this.spread = spread;
        }
    }

    public static final class New extends Expr {
        public final JavaType ty;
        public final Member method;
        public final List<Expr> arguments;
        public final boolean spread;

        public New(JavaType ty, Member method, List<Expr> arguments, boolean spread) {
            this.ty = ty;
            this.method = method;
            this.arguments = arguments;
            this.spread = spread;
        }
    }

    @Tuple("type")
    public static final class Mock extends Expr {
        public final JavaType type;

        public Mock(JavaType type) {
            this.type = type;
        }
    }

    public static final class Container extends Expr {
        public final ContainerKind kind;
        public final JavaType element;
        public final List<Expr> items;
        public final boolean mutable;

        public Container(ContainerKind kind, JavaType element, List<Expr> items, boolean mutable) {
            this.kind = kind;
            this.element = element;
            this.items = items;
            this.mutable = mutable;
        }
    }

    /** Each entry is a key and a value. */
    @Tag("map")
    public static final class MapOf extends Expr {
        public final List<List<Expr>> entries;
        public final boolean mutable;

        public MapOf(List<List<Expr>> entries, boolean mutable) {
            this.entries = entries;
            this.mutable = mutable;
        }
    }

    public static final class Binary extends Expr {
        public final Operator operator;
        public final JavaType ty;
        public final Expr left;
        public final Expr right;

        public Binary(Operator operator, JavaType ty, Expr left, Expr right) {
            this.operator = operator;
            this.ty = ty;
            this.left = left;
            this.right = right;
        }
    }

    /** An argument of the call that is being answered. */
    @Tuple("index")
    public static final class Argument extends Expr {
        public final int index;

        public Argument(int index) {
            this.index = index;
        }
    }

    public static final class Cast extends Expr {
        public final JavaType ty;
        public final Expr inner;

        public Cast(JavaType ty, Expr inner) {
            this.ty = ty;
            this.inner = inner;
        }
    }

    /** The user's own text, which the prepared test evaluates under this number. */
    public static final class Opaque extends Expr {
        public final int offer;

        public Opaque(int offer) {
            this.offer = offer;
        }
    }

    /** A call that does not compile. */
    public static final class Unresolved extends Expr {
        public final JavaType owner;
        public final Receiver receiver;
        public final String name;
        public final List<Typed> arguments;

        public Unresolved(JavaType owner, Receiver receiver, String name, List<Typed> arguments) {
            this.owner = owner;
            this.receiver = receiver;
            this.name = name;
            this.arguments = arguments;
        }
    }

    public static final class Unknown extends Expr {}
}
