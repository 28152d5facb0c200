package dev.stubcoder.harness.trace;

import dev.stubcoder.harness.protocol.Operation;
import dev.stubcoder.harness.protocol.Place;
import java.util.List;

/**
 * What one instruction does to the origins of a {@link Frame}. The instrumenter fills it in, and nothing changes it
 * afterwards. A slot is the index of a local variable, or of a word of the operand stack after the locals.
 */
public final class Step {
    public enum Kind {
        /** The start of a method, whose operands are its parameters. */
        ENTER,
        /** Nothing but the moves. */
        MOVE,
        OPERATE,
        INCREMENT,
        /** An instruction whose operands a probe is about to report. */
        COMPARE,
        /** A branch on whether a value is null, false or zero. */
        TEST,
        CALL,
        READ_FIELD,
        WRITE_FIELD,
        READ_ITEM,
        WRITE_ITEM,
        RETURN
    }

    /** As the source of a move, it clears the target. */
    public static final int NO_SLOT = -1;

    public final Kind kind;

    /** Pairs of a target and a source: the loads, stores and stack operations since the step before. */
    public int[] moves;

    public int[] operands = {};

    /** The first letter of each operand's descriptor, if the code hands over their values. */
    public String sorts = "";

    public int result = NO_SLOT;
    public char resultSort;

    /** Of a field or a method, as the class file has them. */
    public String owner;

    public String name;
    public String descriptor;

    /** Whether the first operand is the object whose field or method is used. */
    public boolean hasReceiver;

    public Operation operation;

    /** Of a concatenation: its fixed texts, with a null in the place of each operand. */
    public List<String> recipe;

    /** The amount of an increment, or the probe site of a test. */
    public int argument;

    public boolean inTest;

    /** Null in test code. */
    public Place place;

    public Step(Kind kind) {
        this.kind = kind;
    }
}
