package dev.stubcoder.harness.instrument;

import static org.objectweb.asm.Opcodes.ACC_BRIDGE;
import static org.objectweb.asm.Opcodes.ACC_SYNTHETIC;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ANEWARRAY;
import static org.objectweb.asm.Opcodes.ARRAYLENGTH;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.ICONST_0;
import static org.objectweb.asm.Opcodes.ICONST_1;
import static org.objectweb.asm.Opcodes.ICONST_M1;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.IFNE;
import static org.objectweb.asm.Opcodes.IFNULL;
import static org.objectweb.asm.Opcodes.IF_ICMPGE;
import static org.objectweb.asm.Opcodes.IINC;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.NEWARRAY;
import static org.objectweb.asm.Opcodes.SIPUSH;

import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.AnnotationNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.LookupSwitchInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TableSwitchInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/** Finds the code in which a fault says nothing about a test: what a tool wrote, logging, and assert statements. */
final class Boilerplate {
    /** An IDE's output cannot be told from an author's, so these never count. */
    private static final Set<String> OBJECT_METHODS = Set.of(
            "equals(Ljava/lang/Object;)Z",
            "canEqual(Ljava/lang/Object;)Z",
            "hashCode()I",
            "toString()Ljava/lang/String;");

    private static final List<String> LOGGING_PACKAGES = List.of(
            "org/slf4j/",
            "org/apache/log4j/",
            "org/apache/logging/",
            "org/apache/commons/logging/",
            "org/jboss/logging/",
            "com/google/common/flogger/",
            "java/util/logging/",
            "java/lang/System$Logger");
    private static final Pattern LOGGING_METHOD = Pattern.compile("trace|debug|info|warn|error|fatal|is\\w+Enabled");

    private final Listing code;
    private final BitSet found = new BitSet();

    private Boilerplate(Listing code) {
        this.code = code;
    }

    static boolean isGenerated(ClassNode type) {
        return (type.access & ACC_SYNTHETIC) != 0 || hasMark(type.invisibleAnnotations) || isLombokBuilder(type);
    }

    static boolean isGenerated(MethodNode method) {
        return (method.access & (ACC_SYNTHETIC | ACC_BRIDGE)) != 0 && !method.name.startsWith("lambda$")
                || OBJECT_METHODS.contains(method.name + method.desc)
                || hasMark(method.invisibleAnnotations);
    }

    /** The positions of the instructions that get no fault. */
    static BitSet in(Listing code) {
        Boilerplate boilerplate = new Boilerplate(code);
        for (int at = 0; at < code.size(); at++) {
            if (code.at(at) instanceof MethodInsnNode) {
                boilerplate.call(at, (MethodInsnNode) code.at(at));
            } else {
                boilerplate.other(at);
            }
        }
        return boilerplate.found;
    }

    private static boolean hasMark(List<AnnotationNode> annotations) {
        return annotations != null && annotations.stream().anyMatch(mark -> mark.desc.endsWith("/Generated;"));
    }

    /** Older versions of Lombok leave no mark, but give all of a builder's code the line of its annotation. */
    private static boolean isLombokBuilder(ClassNode type) {
        if (!type.name.contains("$") || !type.name.endsWith("Builder") && !type.name.endsWith("BuilderImpl")) {
            return false;
        }
        BitSet lines = new BitSet();
        for (MethodNode method : type.methods) {
            for (AbstractInsnNode node : method.instructions) {
                if (node instanceof LineNumberNode) {
                    lines.set(((LineNumberNode) node).line);
                }
            }
        }
        return lines.cardinality() == 1;
    }

    private static boolean isLogging(MethodInsnNode call) {
        for (String prefix : LOGGING_PACKAGES) {
            if (call.owner.startsWith(prefix)) {
                return true;
            }
        }
        return (call.owner.endsWith("/Log") || call.owner.endsWith("/Logger"))
                && LOGGING_METHOD.matcher(call.name).matches();
    }

    private void call(int at, MethodInsnNode call) {
        if (isLogging(call)) {
            found.set(code.startOfOperands(at, code.heightBelow(at)), at + 1);
            if (code.matches(at + 1, IFEQ)) {
                skipped(at + 1);
            } else if (code.matches(at + 1, IFNE)) {
                found.set(at + 1);
            }
        } else if (call.name.equals("hasNext") && call.owner.endsWith("Iterator") && isLoopTest(at + 1)) {
            found.set(at + 1);
        } else if (call.name.equals("hashCode") && code.matches(at - 3, ICONST_M1, ISTORE, ALOAD)) {
            stringSwitch(at);
        } else if (call.name.equals("addSuppressed")
                && code.calls(at - 5, "close")
                && code.matches(at - 4, GOTO, ASTORE, ALOAD, ALOAD)
                && code.matches(at - 6, ALOAD)) {
            found.set(at);
            closings(variable(at - 6));
        }
    }

    private void other(int at) {
        if (code.matches(at, GETSTATIC, IFNE) && ((FieldInsnNode) code.at(at)).name.equals("$assertionsDisabled")) {
            skipped(at + 1);
        } else if (code.matches(at, ICONST_1, GOTO, ICONST_0) && target(at + 1) == at + 3) {
            // A condition's value, which has the faults of its jumps.
            found.set(at, at + 3);
        } else if (isSmallInteger(at)
                && (code.matches(at + 1, ANEWARRAY) || code.matches(at + 1, NEWARRAY) || code.matches(at - 1, DUP))) {
            // The length of an array, or an index in its initialiser, as for variable arguments.
            found.set(at);
        } else if (code.matches(at, ARRAYLENGTH, ISTORE, ICONST_0, ISTORE, ILOAD, ILOAD, IF_ICMPGE)
                && variable(at + 3) == variable(at + 1) + 1) {
            // A for-each over an array.
            found.set(at, at + 7);
            if (code.matches(target(at + 6) - 2, IINC, GOTO)) {
                found.set(target(at + 6) - 2);
            }
        }
    }

    /** A for-each takes the next item at once. An {@code if} that does the same is given up with it. */
    private boolean isLoopTest(int at) {
        return code.matches(at, IFEQ, ALOAD) && code.calls(at + 2, "next");
    }

    /** The first of a string switch's two switches only finds the number of the case, and ends at the second. */
    private void stringSwitch(int hashCode) {
        AbstractInsnNode next = code.at(hashCode + 1);
        if (next instanceof LookupSwitchInsnNode) {
            range(hashCode - 3, code.positionOf(((LookupSwitchInsnNode) next).dflt));
        } else if (next instanceof TableSwitchInsnNode) {
            range(hashCode - 3, code.positionOf(((TableSwitchInsnNode) next).dflt));
        }
    }

    /** Each way out of a try-with-resources closes the resource, after tests for null. */
    private void closings(int resource) {
        for (int at = 0; at < code.size(); at++) {
            if (code.matches(at, ALOAD) && variable(at) == resource && code.calls(at + 1, "close")) {
                int start = at;
                while (code.matches(start - 2, ALOAD, IFNULL)) {
                    start -= 2;
                }
                found.set(start, at + 2);
            }
        }
    }

    /** A jump, and the code that it skips. */
    private void skipped(int jump) {
        found.set(jump);
        int end = target(jump);
        // The last statement in a loop jumps back to its head, and the last in a branch over the other branch.
        for (int at = jump + 1; at < code.size() && at != end; at++) {
            boolean leaves = code.matches(at, GOTO) && target(at) == end;
            if (leaves || end < jump && code.matches(at, GOTO) && target(at) < jump) {
                break;
            }
            found.set(at);
        }
    }

    private void range(int from, int to) {
        found.set(from, Math.max(from, to));
    }

    private boolean isSmallInteger(int at) {
        int opcode = code.at(at).getOpcode();
        return opcode >= ICONST_0 && opcode <= SIPUSH;
    }

    private int target(int jump) {
        return code.positionOf(((JumpInsnNode) code.at(jump)).label);
    }

    private int variable(int at) {
        return ((VarInsnNode) code.at(at)).var;
    }
}
