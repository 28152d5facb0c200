package dev.stubcoder.harness.protocol;

/** What a stub returns after it has called a method of an argument. */
@Union
public abstract class Afterwards extends Data {
    private Afterwards() {}

    /** The result of that call, or null if either method is void. */
    public static final class Result extends Afterwards {}

    /** That result as the one item of a container. */
    @Tuple("kind")
    public static final class Wrapped extends Afterwards {
        public final ContainerKind kind;

        public Wrapped(ContainerKind kind) {
            this.kind = kind;
        }
    }

    public static final class Argument extends Afterwards {}
}
