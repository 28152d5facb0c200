package dev.stubcoder.harness.jdk;

import dev.stubcoder.harness.protocol.Elsewhere;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.util.Locale;
import java.util.Set;
import java.util.TimeZone;
import java.util.concurrent.TimeUnit;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Gives one run another zone, locale, day and number of cores. The JDK's date classes and the project's code see the
 * other day. A library that asks {@code System} for the time does not, which keeps its timers right.
 */
public final class Surroundings {
    private static Instrumentation instrumentation;
    private static boolean areClocksRewritten;
    private static volatile long millisLater;
    private static volatile int moreCores;

    private final TimeZone zone = TimeZone.getDefault();
    private final Locale locale = Locale.getDefault();
    private final Locale format = Locale.getDefault(Locale.Category.FORMAT);

    private Surroundings() {}

    public static void install(Instrumentation given) {
        instrumentation = given;
    }

    /** Returns the present ones, to be restored afterwards. */
    public static Surroundings moveTo(Elsewhere elsewhere) {
        Surroundings here = new Surroundings();
        if (elsewhere.zone != null) {
            TimeZone.setDefault(TimeZone.getTimeZone(elsewhere.zone));
        }
        if (elsewhere.locale != null) {
            Locale.setDefault(Locale.forLanguageTag(elsewhere.locale));
        }
        moreCores = elsewhere.moreCores;
        shiftClock(TimeUnit.HOURS.toMillis(elsewhere.hoursLater));
        return here;
    }

    public void restore() {
        TimeZone.setDefault(zone);
        Locale.setDefault(locale);
        Locale.setDefault(Locale.Category.FORMAT, format);
        moreCores = 0;
        shiftClock(0);
    }

    public static long currentTimeMillis() {
        return System.currentTimeMillis() + millisLater;
    }

    public static int cores(int real) {
        return real + moreCores;
    }

    private static synchronized void shiftClock(long millis) {
        try {
            if (!areClocksRewritten && millis != 0) {
                new Clocks().install(instrumentation);
                areClocksRewritten = true;
            }
            Bridge.set(Bridge.CLOCK_SHIFT, millis);
            millisLater = millis;
        } catch (ReflectiveOperationException | UnmodifiableClassException e) {
            throw new IllegalStateException("The clock cannot be moved on JDK " + Runtime.version(), e);
        }
    }

    private static final class Clocks extends Rewriter {
        private static final Set<String> READERS = Set.of(
                "java/time/Clock",
                "java/time/Clock$SystemClock",
                "java/time/Clock$SystemInstantSource",
                "java/util/Date",
                "java/util/GregorianCalendar");

        @Override
        protected boolean rewrites(String internalName) {
            return READERS.contains(internalName);
        }

        @Override
        protected ClassVisitor visitor(String internalName, ClassVisitor next) {
            return new ClassVisitor(Opcodes.ASM9, next) {
                @Override
                public MethodVisitor visitMethod(
                        int access, String name, String descriptor, String generic, String[] thrown) {
                    return new ShiftedReadings(super.visitMethod(access, name, descriptor, generic, thrown));
                }
            };
        }
    }

    private static final class ShiftedReadings extends MethodVisitor {
        ShiftedReadings(MethodVisitor next) {
            super(Opcodes.ASM9, next);
        }

        @Override
        public void visitMethodInsn(int opcode, String owner, String name, String descriptor, boolean isInterface) {
            super.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
            boolean isInNanos = name.equals("getNanoTimeAdjustment");
            if (isInNanos || name.equals("currentTimeMillis")) {
                visitFieldInsn(Opcodes.GETSTATIC, Bridge.TYPE.getInternalName(), Bridge.CLOCK_SHIFT, "J");
                visitLdcInsn(isInNanos ? TimeUnit.MILLISECONDS.toNanos(1) : 1L);
                visitInsn(Opcodes.LMUL);
                visitInsn(Opcodes.LADD);
            }
        }
    }
}
