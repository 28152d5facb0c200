package dev.stubcoder.harness.instrument;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.AnalyzerAdapter;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** A method's instructions as the compiler wrote them, by position, with what the verifier knows at each. */
final class Listing {
    private final List<Entry> entries = new ArrayList<>();
    private final Map<LabelNode, Integer> positions = new HashMap<>();
    private final Map<Label, LabelNode> labels = new HashMap<>();

    /** The method's frames must be expanded. Each {@code NEW} gets a label, by which a frame can name its object. */
    Listing(String owner, MethodNode method) {
        AnalyzerAdapter analyzer = new AnalyzerAdapter(owner, method.access, method.name, method.desc, null);
        int line = 0;
        for (AbstractInsnNode node : method.instructions.toArray()) {
            if (node.getOpcode() == Opcodes.NEW) {
                LabelNode label = new LabelNode();
                method.instructions.insertBefore(node, label);
                note(label);
                label.accept(analyzer);
            }
            if (node instanceof LabelNode) {
                note((LabelNode) node);
            } else if (node instanceof LineNumberNode) {
                line = ((LineNumberNode) node).line;
            } else if (node.getOpcode() >= 0) {
                entries.add(new Entry(node, line, analyzer));
            }
            node.accept(analyzer);
        }
    }

    int size() {
        return entries.size();
    }

    /** Null outside the method, so that a pattern can be tried anywhere. */
    AbstractInsnNode at(int position) {
        return position < 0 || position >= size() ? null : entries.get(position).instruction;
    }

    /** Whether the instructions from this position on have these opcodes. */
    boolean matches(int position, int... opcodes) {
        for (int i = 0; i < opcodes.length; i++) {
            if (at(position + i) == null || at(position + i).getOpcode() != opcodes[i]) {
                return false;
            }
        }
        return true;
    }

    boolean calls(int position, String name) {
        return at(position) instanceof MethodInsnNode && ((MethodInsnNode) at(position)).name.equals(name);
    }

    int line(int position) {
        return entries.get(position).line;
    }

    int positionOf(LabelNode label) {
        return positions.get(label);
    }

    /** The words on the stack before the instruction. */
    int height(int position) {
        return entries.get(position).height;
    }

    /** The words on the stack below a call's receiver and arguments. */
    int heightBelow(int position) {
        MethodInsnNode call = (MethodInsnNode) at(position);
        int withReceiver = Type.getArgumentsAndReturnSizes(call.desc) >> 2;
        return height(position) - withReceiver + (call.getOpcode() == Opcodes.INVOKESTATIC ? 1 : 0);
    }

    /** Where the code begins that computes all that is on the stack above this height. */
    int startOfOperands(int position, int height) {
        int start = position;
        while (start > 0 && height(start) > height) {
            start--;
        }
        return start;
    }

    /** The types of the locals before a call or a return, as a frame has them. */
    List<Object> locals(int position) {
        return frameTypes(entries.get(position).locals);
    }

    /** The types on the stack before a call or a return, as a frame has them. */
    List<Object> stack(int position) {
        return frameTypes(entries.get(position).stack);
    }

    /** The analyzer has two entries for a long or a double, where a frame has one. */
    private List<Object> frameTypes(Object[] words) {
        List<Object> types = new ArrayList<>();
        for (int i = 0; i < words.length; i += words[i] == Opcodes.LONG || words[i] == Opcodes.DOUBLE ? 2 : 1) {
            types.add(words[i] instanceof Label ? labels.get(words[i]) : words[i]);
        }
        return types;
    }

    private void note(LabelNode label) {
        positions.put(label, entries.size());
        labels.put(label.getLabel(), label);
    }

    private static final class Entry {
        final AbstractInsnNode instruction;
        final int line;
        final int height;
        /** Kept only for calls, and for returns of an object. */
        final Object[] locals;

        final Object[] stack;

        Entry(AbstractInsnNode instruction, int line, AnalyzerAdapter analyzer) {
            if (analyzer.stack == null) {
                throw new IllegalArgumentException("no stack map frame");
            }
            this.instruction = instruction;
            this.line = line;
            height = analyzer.stack.size();
            boolean keepsTypes = instruction instanceof MethodInsnNode || instruction.getOpcode() == Opcodes.ARETURN;
            locals = keepsTypes ? analyzer.locals.toArray() : null;
            stack = keepsTypes ? analyzer.stack.toArray() : null;
        }
    }
}
