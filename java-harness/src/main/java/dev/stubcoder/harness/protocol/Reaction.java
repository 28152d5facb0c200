package dev.stubcoder.harness.protocol;

import java.util.List;

/** What a stub does when it is called. */
@Union
public abstract class Reaction extends Data {
    private Reaction() {}

    @Tuple("value")
    public static final class Return extends Reaction {
        public final Expr value;

        public Return(Expr value) {
            this.value = value;
        }
    }

    /** Evaluates the expression again on each call. */
    @Tuple("value")
    public static final class ReturnFresh extends Reaction {
        public final Expr value;

        public ReturnFresh(Expr value) {
            this.value = value;
        }
    }

    @Tuple("index")
    public static final class ReturnArgument extends Reaction {
        public final int index;

        public ReturnArgument(int index) {
            this.index = index;
        }
    }

    /** An exception, or its class. */
    @Tuple("exception")
    public static final class Throw extends Reaction {
        public final Expr exception;

        public Throw(Expr exception) {
            this.exception = exception;
        }
    }

    /** Calls a method of an argument, such as a callback or a setter. The index is that of a declared parameter. */
    public static final class Invoke extends Reaction {
        public final int argument;
        public final Member method;
        public final List<Expr> arguments;
        /** Null stands for the result. */
        public final Afterwards then;
        /** The methods that are called before it, each with the next of the arguments. It may be null. */
        public List<Member> earlier;

        public Invoke(int argument, Member method, List<Expr> arguments, Afterwards then) {
            this.argument = argument;
            this.method = method;
            this.arguments = arguments;
            this.then = then;
        }
    }

    public static final class Nothing extends Reaction {}

    public static final class RealMethod extends Reaction {}

    /** An {@code Answer} of the user's. */
    @Tuple("answer")
    public static final class Answer extends Reaction {
        public final Expr answer;

        public Answer(Expr answer) {
            this.answer = answer;
        }
    }
}
