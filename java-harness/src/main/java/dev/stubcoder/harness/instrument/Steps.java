package dev.stubcoder.harness.instrument;

import dev.stubcoder.harness.protocol.Operation;
import dev.stubcoder.harness.trace.Step;
import dev.stubcoder.harness.trace.Step.Kind;
import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** Says which kind of {@link Step} an instruction is, and of what sorts its operands and its result are. */
final class Steps {
    static final char VOID = 'V';

    static final String HOOKS = "dev/stubcoder/harness/hook/";
    /** The sorts in the order in which the JVM numbers the variants of an instruction. */
    private static final String SORTS = "IJFDLIII";

    private static final Operation[] ARITHMETIC = {
        Operation.ADD, Operation.SUBTRACT, Operation.MULTIPLY, Operation.DIVIDE, Operation.OTHER
    };
    private static final String CONVERTED_FROM = "IIIJJJFFFDDDIII";
    private static final String CONVERTED_TO = "JFDIFDIJDIJFBCS";

    private Steps() {}

    /** Null for an instruction that computes nothing from traced values. {@code stack} has an entry for each word. */
    static Step of(AbstractInsnNode instruction, List<Object> stack) {
        int opcode = instruction.getOpcode();
        if (instruction instanceof MethodInsnNode) {
            return call((MethodInsnNode) instruction, stack);
        } else if (instruction instanceof InvokeDynamicInsnNode) {
            return dynamicCall((InvokeDynamicInsnNode) instruction);
        } else if (instruction instanceof FieldInsnNode) {
            return field((FieldInsnNode) instruction, stack);
        } else if (opcode >= Opcodes.IALOAD && opcode <= Opcodes.SALOAD) {
            return onReceiver(step(Kind.READ_ITEM, "LI", SORTS.charAt(opcode - Opcodes.IALOAD)));
        } else if (opcode >= Opcodes.IASTORE && opcode <= Opcodes.SASTORE) {
            return onReceiver(step(Kind.WRITE_ITEM, "LI" + SORTS.charAt(opcode - Opcodes.IASTORE), VOID));
        } else if (opcode == Opcodes.ARRAYLENGTH) {
            return onReceiver(operation(Operation.SIZE, "L", 'I'));
        } else if (opcode >= Opcodes.IRETURN && opcode <= Opcodes.RETURN) {
            return step(Kind.RETURN, opcode == Opcodes.RETURN ? "" : "" + SORTS.charAt(opcode - Opcodes.IRETURN), VOID);
        }
        return arithmetic(opcode);
    }

    static String sortsOf(String descriptor) {
        StringBuilder sorts = new StringBuilder();
        for (Type argument : Type.getArgumentTypes(descriptor)) {
            sorts.append(sortOf(argument.getDescriptor()));
        }
        return sorts.toString();
    }

    static char sortOf(String descriptor) {
        return descriptor.charAt(0) == '[' ? 'L' : descriptor.charAt(0);
    }

    static int words(char sort) {
        return sort == 'J' || sort == 'D' ? 2 : 1;
    }

    static Step step(Kind kind, String sorts, char result) {
        Step step = new Step(kind);
        step.sorts = sorts.intern();
        step.resultSort = result;
        return step;
    }

    static Step named(Step step, String owner, String name, String descriptor) {
        step.owner = owner.intern();
        step.name = name.intern();
        step.descriptor = descriptor.intern();
        return step;
    }

    private static Step arithmetic(int opcode) {
        if (opcode >= Opcodes.IADD && opcode <= Opcodes.DREM) {
            char sort = SORTS.charAt((opcode - Opcodes.IADD) % 4);
            return operation(ARITHMETIC[(opcode - Opcodes.IADD) / 4], "" + sort + sort, sort);
        } else if (opcode >= Opcodes.INEG && opcode <= Opcodes.DNEG) {
            char sort = SORTS.charAt(opcode - Opcodes.INEG);
            return operation(Operation.NEGATE, "" + sort, sort);
        } else if (opcode >= Opcodes.ISHL && opcode <= Opcodes.LXOR) {
            char sort = SORTS.charAt((opcode - Opcodes.ISHL) % 2);
            return operation(Operation.OTHER, "" + sort + (opcode <= Opcodes.LUSHR ? 'I' : sort), sort);
        } else if (opcode >= Opcodes.I2L && opcode <= Opcodes.I2S) {
            int index = opcode - Opcodes.I2L;
            return operation(Operation.CONVERT, "" + CONVERTED_FROM.charAt(index), CONVERTED_TO.charAt(index));
        }
        return null;
    }

    private static Step call(MethodInsnNode call, List<Object> stack) {
        if (call.owner.startsWith(HOOKS)) {
            return null;
        }
        boolean constructs = call.name.equals("<init>");
        boolean hasReceiver = !constructs && call.getOpcode() != Opcodes.INVOKESTATIC;
        char result = constructs && leavesInstance(call, stack) ? 'L' : resultOf(call.desc);
        Step step = step(Kind.CALL, (hasReceiver ? "L" : "") + sortsOf(call.desc), result);
        step.hasReceiver = hasReceiver;
        return named(step, call.owner, call.name, call.desc);
    }

    /** Whether a copy of the new object lies below the constructor's receiver, as after {@code NEW} and {@code DUP}. */
    private static boolean leavesInstance(MethodInsnNode call, List<Object> stack) {
        int receiver = stack.size() - (Type.getArgumentsAndReturnSizes(call.desc) >> 2);
        return receiver > 0 && stack.get(receiver - 1) == stack.get(receiver);
    }

    private static Step dynamicCall(InvokeDynamicInsnNode call) {
        Step step = step(Kind.CALL, sortsOf(call.desc), resultOf(call.desc));
        if (call.name.equals("makeConcatWithConstants")) {
            step.recipe = new ArrayList<>();
            int constant = 1;
            // The recipe marks an operand with the character 1, and a further constant with the character 2.
            for (String piece : ((String) call.bsmArgs[0]).split("(?=[\\x01\\x02])|(?<=[\\x01\\x02])")) {
                step.recipe.add(
                        piece.equals("\u0001") ? null : piece.equals("\u0002") ? "" + call.bsmArgs[constant++] : piece);
            }
        }
        // No method has this name, so none takes the operands for its own.
        return named(step, call.bsm.getOwner(), "<dynamic>", call.desc);
    }

    private static Step field(FieldInsnNode field, List<Object> stack) {
        char sort = sortOf(field.desc);
        Step step;
        switch (field.getOpcode()) {
            case Opcodes.GETSTATIC:
                step = step(Kind.READ_FIELD, "", sort);
                break;
            case Opcodes.PUTSTATIC:
                step = step(Kind.WRITE_FIELD, "" + sort, VOID);
                break;
            case Opcodes.GETFIELD:
                step = onReceiver(step(Kind.READ_FIELD, "L", sort));
                break;
            default:
                // An object cannot be handed to a method before its superclass's constructor ran.
                if (stack.get(stack.size() - 1 - words(sort)) == Opcodes.UNINITIALIZED_THIS) {
                    return null;
                }
                step = onReceiver(step(Kind.WRITE_FIELD, "L" + sort, VOID));
        }
        return named(step, field.owner, field.name, field.desc);
    }

    private static char resultOf(String descriptor) {
        return sortOf(descriptor.substring(descriptor.lastIndexOf(')') + 1));
    }

    private static Step operation(Operation operation, String sorts, char result) {
        Step step = step(Kind.OPERATE, sorts, result);
        step.operation = operation;
        return step;
    }

    private static Step onReceiver(Step step) {
        step.hasReceiver = true;
        return step;
    }
}
