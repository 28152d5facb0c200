package dev.stubcoder.harness.hook;

import dev.stubcoder.harness.instrument.FaultSite;
import dev.stubcoder.harness.instrument.FaultSite.Operator;
import dev.stubcoder.harness.mockito.Mocks;
import dev.stubcoder.harness.observe.FaultLog;
import dev.stubcoder.harness.observe.Recorder;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Period;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;

/**
 * What production code calls where it can have a fault. The last parameter is the index of a {@link FaultSite}. Unless
 * that fault is planted, each method gives what the original code would.
 */
public final class Faults {
    private Faults() {}

    /** A static initialiser begins. */
    public static void initialising() {
        FaultLog.noteInitialiser();
    }

    public static boolean jumps(int left, int right, int opcode, int site) {
        switch (opcode) {
            case Opcodes.IF_ICMPEQ:
                return branch(left == right, site);
            case Opcodes.IF_ICMPNE:
                return branch(left != right, site);
            case Opcodes.IF_ICMPLT:
                return order(left < right, left == right, site);
            case Opcodes.IF_ICMPGE:
                return order(left >= right, left == right, site);
            case Opcodes.IF_ICMPGT:
                return order(left > right, left == right, site);
            default:
                return order(left <= right, left == right, site);
        }
    }

    public static boolean jumps(Object left, Object right, int opcode, int site) {
        return branch((left == right) == (opcode == Opcodes.IF_ACMPEQ), site);
    }

    /** The fault is that a switch takes the case after its own. */
    public static int selects(int value, int site) {
        Recorder recorder = Recorder.listeningHere();
        if (recorder != null) {
            recorder.path.jumped(site, value);
        }
        return number(value, site);
    }

    /** What stands in for a predicate that the code hands to the receiver. A mock must see the code's own. */
    public static <T> Predicate<T> predicate(Object receiver, Predicate<T> written, int site) {
        if (written == null || receiver == null || Mocks.isMock(receiver)) {
            return written;
        }
        return item -> {
            boolean holds = written.test(item);
            Recorder recorder = Recorder.listeningHere();
            if (recorder != null) {
                recorder.path.tested(site, holds ? 1 : 0, item);
            }
            return decide(holds, site);
        };
    }

    public static int operate(int left, int right, int site) {
        return (int) operate((long) left, (long) right, site);
    }

    public static long operate(long left, long right, int site) {
        switch (operator(left, right, site)) {
            case ADD:
                return left + right;
            case SUBTRACT:
                return left - right;
            case MULTIPLY:
                return left * right;
            case DIVIDE:
                return left / right;
            case MIN:
                return Math.min(left, right);
            default:
                return Math.max(left, right);
        }
    }

    /** A double has more than twice a float's digits, so rounding twice gives the float's own result. */
    public static float operate(float left, float right, int site) {
        return (float) operate((double) left, (double) right, site);
    }

    public static double operate(double left, double right, int site) {
        switch (operator(left, right, site)) {
            case ADD:
                return left + right;
            case SUBTRACT:
                return left - right;
            case MULTIPLY:
                return left * right;
            case DIVIDE:
                return left / right;
            case MIN:
                return Math.min(left, right);
            default:
                return Math.max(left, right);
        }
    }

    /** Whether a date's method is to be replaced by its opposite. */
    public static boolean swaps(Object receiver, long amount, int site) {
        return fires(site, amount != 0);
    }

    /** Whether a date's or a big number's method is to be replaced by another. */
    public static boolean swaps(Object receiver, Object operand, int site) {
        Recorder recorder = Recorder.listening();
        return recorder != null
                && fires(site, !recorder.faults.isListing() || matters(FaultSite.at(site).operator, receiver, operand));
    }

    /** The JVM has the same literal for 1 and for true, and 2 would still be true. */
    public static int literal(int value, int site) {
        return !fires(site, true) ? value : value == 1 ? 0 : value + 1;
    }

    public static int number(int value, int site) {
        return fires(site, true) ? value + 1 : value;
    }

    public static long number(long value, int site) {
        return fires(site, true) ? value + 1 : value;
    }

    public static float number(float value, int site) {
        return fires(site, true) ? value + 1 : value;
    }

    public static double number(double value, int site) {
        return fires(site, true) ? value + 1 : value;
    }

    /** The fault is a letter before the part of the text that the source spells out. */
    public static String text(String value, String fixedPart, int site) {
        return fires(site, true)
                ? new StringBuilder(value).insert(value.indexOf(fixedPart), 'x').toString()
                : value;
    }

    /** The fault is that a running total starts from zero again, or that a result is zero. */
    public static int total(int value, int site) {
        return fires(site, value != 0) ? 0 : value;
    }

    public static long total(long value, int site) {
        return fires(site, value != 0) ? 0 : value;
    }

    public static double total(double value, int site) {
        return fires(site, value != 0) ? 0 : value;
    }

    public static BigDecimal total(BigDecimal value, int site) {
        return isOfJdk(value) && fires(site, value.signum() != 0) ? BigDecimal.ZERO : value;
    }

    /** The fault is that only the first term that is not zero counts. */
    public static IntStream terms(IntStream terms, int site) {
        AtomicBoolean hasOne = new AtomicBoolean();
        return isOfJdk(terms) ? terms.filter(term -> counts(term == 0, hasOne, site)) : terms;
    }

    public static LongStream terms(LongStream terms, int site) {
        AtomicBoolean hasOne = new AtomicBoolean();
        return isOfJdk(terms) ? terms.filter(term -> counts(term == 0, hasOne, site)) : terms;
    }

    public static DoubleStream terms(DoubleStream terms, int site) {
        AtomicBoolean hasOne = new AtomicBoolean();
        return isOfJdk(terms) ? terms.filter(term -> counts(term == 0, hasOne, site)) : terms;
    }

    public static <T> Stream<T> terms(Stream<T> terms, int site) {
        AtomicBoolean hasOne = new AtomicBoolean();
        return isOfJdk(terms)
                ? terms.filter(term -> counts(
                        term instanceof Number && isOfJdk(term) && ((Number) term).doubleValue() == 0, hasOne, site))
                : terms;
    }

    public static boolean drops(int site) {
        return fires(site, true);
    }

    /** Whether a text or a container is to be replaced by an empty one. Asking a container could change it. */
    public static boolean empties(Object result, int site) {
        return fires(site, !"".equals(result) && !Optional.empty().equals(result));
    }

    public static boolean nulls(Object argument, int site) {
        return fires(site, argument != null);
    }

    /** A method's result has two sites: always true, then always false. */
    public static boolean verdict(boolean result, int site) {
        return decide(result, site);
    }

    /** Its third site takes the other way where the operands are equal. */
    private static boolean order(boolean isTaken, boolean areEqual, int site) {
        return branch(isTaken, site) ^ (fires(site + 2, areEqual) && areEqual);
    }

    private static boolean branch(boolean isTaken, int site) {
        Recorder recorder = Recorder.listeningHere();
        if (recorder != null) {
            recorder.path.jumped(site, isTaken ? 1 : 0);
        }
        return decide(isTaken, site);
    }

    /** A condition has two sites: always taken, then never taken. */
    private static boolean decide(boolean isTaken, int site) {
        boolean always = fires(site, !isTaken);
        boolean never = fires(site + 1, isTaken);
        return always || isTaken && !never;
    }

    private static boolean counts(boolean isZero, AtomicBoolean hasOne, int site) {
        boolean isFurther = !isZero && hasOne.getAndSet(true);
        return !(fires(site, isFurther) && isFurther);
    }

    private static Operator operator(double left, double right, int site) {
        Operator written = FaultSite.at(site).operator;
        boolean matters;
        if (written == Operator.ADD || written == Operator.SUBTRACT) {
            matters = right != 0;
        } else if (written == Operator.MULTIPLY || written == Operator.DIVIDE) {
            matters = right == 0 || left != 0 && right != 1 && right != -1;
        } else {
            matters = left != right;
        }
        return fires(site, matters) ? written.opposite() : written;
    }

    private static boolean matters(Operator written, Object receiver, Object operand) {
        if (written == Operator.MULTIPLY || !isOfJdk(receiver) || !isOfJdk(operand)) {
            return true;
        } else if (written == Operator.IS_AFTER || written == Operator.IS_BEFORE) {
            return !receiver.equals(operand);
        } else if (operand instanceof BigDecimal) {
            return ((BigDecimal) operand).signum() != 0;
        }
        return !BigInteger.ZERO.equals(operand) && !Duration.ZERO.equals(operand) && !Period.ZERO.equals(operand);
    }

    /** Whether its methods can be called without the test noticing. */
    private static boolean isOfJdk(Object value) {
        return value != null && value.getClass().getClassLoader() == null && !Mocks.isMock(value);
    }

    private static boolean fires(int site, boolean matters) {
        Recorder recorder = Recorder.listening();
        return recorder != null && recorder.faults.reach(site, matters);
    }
}
