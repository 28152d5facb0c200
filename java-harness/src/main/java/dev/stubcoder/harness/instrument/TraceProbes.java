package dev.stubcoder.harness.instrument;

import dev.stubcoder.harness.oracles.Role;
import dev.stubcoder.harness.protocol.Place;
import dev.stubcoder.harness.trace.Step;
import dev.stubcoder.harness.trace.Step.Kind;
import dev.stubcoder.harness.trace.TracedMethod;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.commons.AnalyzerAdapter;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FrameNode;
import org.objectweb.asm.tree.IincInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodNode;

/** Makes one method keep a frame of origins beside its locals and its operand stack. */
final class TraceProbes {
    private final MethodEditor editor;
    private final MethodNode method;
    /** Null for test code. */
    private final String file;

    private final int locals;
    private final ShadowCode code;
    private final AnalyzerAdapter analyzer;
    private final List<Step> steps = new ArrayList<>();
    private final Moves moves = new Moves();
    private Place place;

    private TraceProbes(MethodEditor editor, String owner, String file) {
        this.editor = editor;
        this.file = file;
        method = editor.method;
        locals = method.maxLocals;
        code = new ShadowCode(locals);
        analyzer = new AnalyzerAdapter(owner, method.access, method.name, method.desc, null);
    }

    /**
     * The method's frames must be expanded. It gets one more local.
     *
     * @throws IllegalArgumentException if it has no stack map frames where it needs them, or has subroutines
     */
    static void add(MethodEditor editor, String owner, String file) {
        new TraceProbes(editor, owner, file).addAll(owner);
    }

    private void addAll(String owner) {
        Step entry = Steps.named(
                Steps.step(Kind.ENTER, Steps.sortsOf(method.desc), Steps.VOID), owner, method.name, method.desc);
        entry.hasReceiver = (method.access & Opcodes.ACC_STATIC) == 0;
        entry.operands = slotsFrom(entry.hasReceiver ? 1 : 0, entry.sorts);
        register(entry);
        Set<AbstractInsnNode> handlers = new HashSet<>();
        method.tryCatchBlocks.forEach(block -> handlers.add(MethodEditor.next(block.handler)));
        for (AbstractInsnNode instruction : method.instructions.toArray()) {
            if (instruction instanceof LineNumberNode) {
                editor.line = ((LineNumberNode) instruction).line;
                place = file == null ? null : new Place(file, editor.line);
            } else if (instruction instanceof FrameNode) {
                join((FrameNode) instruction);
            } else if (instruction.getOpcode() < 0) {
                instruction.accept(analyzer);
            } else if (analyzer.stack == null) {
                throw new IllegalArgumentException("no stack map frame");
            } else {
                if (handlers.contains(instruction)) {
                    moves.clear(locals);
                }
                follow(instruction);
            }
        }
        // A swap needs one slot beyond the stack.
        method.instructions.insert(code.entry(TracedMethod.register(steps, locals + method.maxStack + 1), entry));
        method.maxLocals++;
    }

    /** Paths meet here, so the one that falls through makes its moves first. */
    private void join(FrameNode frame) {
        if (analyzer.stack != null && !moves.isEmpty()) {
            AbstractInsnNode last = frame;
            while (last.getOpcode() < 0) {
                last = last.getPrevious();
            }
            editor.after(last, code.before("", register(new Step(Kind.MOVE))));
        }
        moves.take();
        frame.accept(analyzer);
        code.declareIn(frame);
    }

    private void follow(AbstractInsnNode instruction) {
        int top = locals + analyzer.stack.size();
        Step step = Steps.of(instruction, analyzer.stack);
        if (step != null) {
            step.operands = slotsFrom(
                    top
                            - step.sorts
                                    .chars()
                                    .map(sort -> Steps.words((char) sort))
                                    .sum(),
                    step.sorts);
        } else {
            step = withoutValues(instruction, top);
        }
        if (step != null) {
            editor.before(instruction, code.before(step.sorts, register(step)));
        }
        instruction.accept(analyzer);
        if (step != null && step.resultSort != 0) {
            addResult(instruction, step);
        } else if (!moves.add(instruction, top) && pushes(instruction.getOpcode())) {
            clearTop();
        }
    }

    private void addResult(AbstractInsnNode instruction, Step step) {
        if (step.resultSort != Steps.VOID) {
            step.result = locals + analyzer.stack.size() - Steps.words(step.resultSort);
        }
        if (step.resultSort != Steps.VOID || step.kind == Kind.CALL) {
            editor.after(instruction, code.after(step.resultSort));
        }
    }

    /** The step of an instruction that needs the origins of its operands at most, or null. */
    private Step withoutValues(AbstractInsnNode instruction, int top) {
        int opcode = instruction.getOpcode();
        if (opcode == Opcodes.IINC) {
            Step step = on(Kind.INCREMENT, ((IincInsnNode) instruction).var);
            step.argument = ((IincInsnNode) instruction).incr;
            return step;
        } else if (opcode == Opcodes.IFEQ || opcode == Opcodes.IFNE || opcode >= Opcodes.IFNULL) {
            Step step = on(Kind.TEST, top - 1);
            List<Object> against = opcode >= Opcodes.IFNULL ? List.of() : List.of(0);
            step.argument = editor.site(ComparisonProbes.EQUAL, Role.NONE, against);
            return step;
        } else if (opcode >= Opcodes.IFLT && opcode <= Opcodes.IFLE
                || opcode == Opcodes.TABLESWITCH
                || opcode == Opcodes.LOOKUPSWITCH) {
            return on(Kind.COMPARE, top - 1);
        } else if (opcode == Opcodes.LCMP || opcode == Opcodes.DCMPL || opcode == Opcodes.DCMPG) {
            return on(Kind.COMPARE, top - 4, top - 2);
        } else if (opcode >= Opcodes.FCMPL && opcode <= Opcodes.IF_ACMPNE) {
            return on(Kind.COMPARE, top - 2, top - 1);
        }
        return instruction instanceof JumpInsnNode && !moves.isEmpty() ? new Step(Kind.MOVE) : null;
    }

    /** Of the instructions without a result step: whether it may leave a new value on the stack. */
    private static boolean pushes(int opcode) {
        return opcode >= Opcodes.ACONST_NULL && opcode <= Opcodes.LDC
                || opcode >= Opcodes.LCMP && opcode <= Opcodes.DCMPG
                || opcode >= Opcodes.INVOKESTATIC && opcode <= Opcodes.ANEWARRAY
                || opcode == Opcodes.INSTANCEOF
                || opcode == Opcodes.MULTIANEWARRAY;
    }

    private void clearTop() {
        int height = analyzer.stack.size();
        if (height > 0) {
            moves.clear(locals + height - (analyzer.stack.get(height - 1) == Opcodes.TOP ? 2 : 1));
        }
    }

    private int register(Step step) {
        step.moves = moves.take();
        step.inTest = file == null;
        step.place = place;
        steps.add(step);
        return steps.size() - 1;
    }

    private static Step on(Kind kind, int... slots) {
        Step step = new Step(kind);
        step.operands = slots;
        return step;
    }

    private static int[] slotsFrom(int first, String sorts) {
        int[] slots = new int[sorts.length()];
        for (int i = 0, slot = first; i < slots.length; slot += Steps.words(sorts.charAt(i++))) {
            slots[i] = slot;
        }
        return slots;
    }
}
