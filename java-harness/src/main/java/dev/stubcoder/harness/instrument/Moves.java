package dev.stubcoder.harness.instrument;

import dev.stubcoder.harness.trace.Step;
import java.util.Arrays;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Gathers what loads, stores and stack operations do to a frame's slots. They get no code: the next step replays them.
 */
final class Moves {
    private static final int[] NONE = {};

    private int[] pairs = new int[32];
    private int length;

    boolean isEmpty() {
        return length == 0;
    }

    int[] take() {
        int[] taken = length == 0 ? NONE : Arrays.copyOf(pairs, length);
        length = 0;
        return taken;
    }

    void clear(int slot) {
        add(slot, Step.NO_SLOT);
    }

    /** Returns false if the instruction does more than move values. {@code top} is the first free slot before it. */
    boolean add(AbstractInsnNode instruction, int top) {
        int opcode = instruction.getOpcode();
        if (opcode >= Opcodes.ILOAD && opcode <= Opcodes.ALOAD) {
            add(top, ((VarInsnNode) instruction).var);
        } else if (opcode >= Opcodes.ISTORE && opcode <= Opcodes.ASTORE) {
            boolean isWide = opcode == Opcodes.LSTORE || opcode == Opcodes.DSTORE;
            add(((VarInsnNode) instruction).var, top - (isWide ? 2 : 1));
        } else if (opcode >= Opcodes.DUP && opcode <= Opcodes.DUP2_X2) {
            duplicate(top, (opcode - Opcodes.DUP) / 3 + 1, (opcode - Opcodes.DUP) % 3);
        } else if (opcode == Opcodes.SWAP) {
            duplicate(top, 1, 1);
        } else {
            return opcode == Opcodes.POP || opcode == Opcodes.POP2 || opcode == Opcodes.CHECKCAST;
        }
        return true;
    }

    /** Puts a copy of the top {@code words} below the {@code skipped} words under them. */
    private void duplicate(int top, int words, int skipped) {
        int bottom = top - words - skipped;
        for (int slot = top - 1; slot >= bottom; slot--) {
            add(slot + words, slot);
        }
        for (int i = 0; i < words && skipped > 0; i++) {
            add(bottom + i, top + i);
        }
    }

    private void add(int target, int source) {
        pairs = length < pairs.length ? pairs : Arrays.copyOf(pairs, 2 * length);
        pairs[length++] = target;
        pairs[length++] = source;
    }
}
