package dev.stubcoder.harness.instrument;

import dev.stubcoder.harness.oracles.Role;
import dev.stubcoder.harness.protocol.Place;
import dev.stubcoder.harness.protocol.Reply;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodTooLargeException;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.AnalyzerAdapter;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.IntInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.LookupSwitchInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TableSwitchInsnNode;
import org.objectweb.asm.tree.TypeInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/** Bytes in, bytes out: makes a project's class report its blocks and comparisons, and a test class its oracles. */
public final class Instrumenter {
    /** The name of a block of test code, which is no part of the coverage. */
    public static final String TEST = "test";

    /** The name of a block of production code that starts a catch clause. */
    public static final String HANDLER = "handler";

    private static final Pattern GETTER = Pattern.compile("(get|is)\\p{Lu}.*");
    private static final String FUTURE = "java/util/concurrent/CompletableFuture";

    private Instrumenter() {}

    /**
     * A method that is too large goes without its faults, and then without tracing. One that is too old has neither.
     * Both keep the other probes. For a class that cannot be instrumented at all, the result is null.
     */
    public static byte[] instrument(byte[] original, boolean isTest) {
        return instrument(original, isTest, new CodeMap());
    }

    /** Also fills in the map. */
    static byte[] instrument(byte[] original, boolean isTest, CodeMap map) {
        Set<String> untraced = new HashSet<>();
        Set<String> faultless = new HashSet<>();
        boolean hasFaults = !isTest;
        while (true) {
            try {
                map.clear();
                return instrument(original, isTest, untraced, hasFaults ? faultless::contains : method -> true, map);
            } catch (MethodTooLargeException tooLarge) {
                String method = tooLarge.getMethodName() + tooLarge.getDescriptor();
                if (!(hasFaults && faultless.add(method)) && !untraced.add(method)) {
                    return null;
                }
            } catch (IllegalArgumentException | IndexOutOfBoundsException unsupported) {
                // The constant pool may have room for the other probes.
                if (!hasFaults) {
                    return null;
                }
                hasFaults = false;
            }
        }
    }

    private static byte[] instrument(
            byte[] original, boolean isTest, Set<String> untraced, Predicate<String> isFaultless, CodeMap map) {
        ClassNode type = new ClassNode();
        new ClassReader(original).accept(type, ClassReader.EXPAND_FRAMES);
        // An older class file may lack the stack map frames that tell the height of the stack.
        boolean hasFrames = (type.version & 0xFFFF) >= Opcodes.V1_7;
        String file = isTest ? null : Place.fileOf(type.name, type.sourceFile);
        boolean isGenerated = Boilerplate.isGenerated(type);
        Reach reach = new Reach(type.name);
        for (MethodNode method : type.methods) {
            MethodEditor editor = new MethodEditor(type.name, method);
            boolean traces =
                    (hasFrames || canBeAnalysed(type.name, method)) && !untraced.contains(method.name + method.desc);
            if (method.name.equals("<clinit>")) {
                if (traces) {
                    TraceProbes.add(editor, type.name, file);
                }
                FaultProbes.announce(method);
            } else if (method.instructions.size() > 0) {
                boolean hasFaults = traces
                        && !isGenerated
                        && !Boilerplate.isGenerated(method)
                        && !isFaultless.test(method.name + method.desc);
                FaultProbes faults = hasFaults ? new FaultProbes(type.name, method, file) : null;
                List<Reply.Block> blocks = new ArrayList<>(List.of(new Reply.Block()));
                int entry = instrument(editor, isTest, blocks, () -> {
                    if (traces) {
                        TraceProbes.add(editor, type.name, file);
                    }
                });
                if (hasFaults) {
                    reach.add(method, entry, faults.add());
                    map.addMethod(method.name, blocks, faults.sequence);
                }
            }
            SurroundingProbes.add(editor);
        }
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
        type.accept(writer);
        return writer.toByteArray();
    }

    private static boolean canBeAnalysed(String owner, MethodNode method) {
        AnalyzerAdapter analyzer = new AnalyzerAdapter(owner, method.access, method.name, method.desc, null);
        for (AbstractInsnNode instruction : method.instructions) {
            int opcode = instruction.getOpcode();
            if (opcode == Opcodes.JSR || opcode == Opcodes.RET || opcode >= 0 && analyzer.stack == null) {
                return false;
            }
            instruction.accept(analyzer);
        }
        return true;
    }

    /** Returns the index of the site at the method's start, and adds the other blocks to the one that stands for it. The tracer's code comes first, so that each probe finds the origins of its operands ready. */
    private static int instrument(MethodEditor editor, boolean isTest, List<Reply.Block> blocks, Runnable addTracing) {
        MethodNode method = editor.method;
        AbstractInsnNode[] instructions = method.instructions.toArray();
        Set<AbstractInsnNode> leaders = leaders(method);
        List<Object> mentioned = mentioned(method);
        Set<AbstractInsnNode> handlers = new LinkedHashSet<>();
        method.tryCatchBlocks.stream()
                .filter(block -> block.type != null)
                .forEach(block -> handlers.add(MethodEditor.next(block.handler)));
        String kind = isTest ? TEST : "production";
        addTracing.run();
        editor.line = 0;
        int firstFreeLocal = method.maxLocals;
        // A field counts for the block that reads it, so that looking at it later initialises no class.
        List<Object> fields = mentioned;
        AbstractInsnNode previous = null;
        for (AbstractInsnNode instruction : instructions) {
            if (instruction instanceof LineNumberNode) {
                editor.line = ((LineNumberNode) instruction).line;
            } else if (instruction.getOpcode() >= 0) {
                if (leaders.contains(instruction)) {
                    boolean catches = !isTest && handlers.contains(instruction);
                    fields = new ArrayList<>();
                    int site = editor.site(catches ? HANDLER : kind, Role.NONE, fields);
                    InsnList probe = MethodEditor.probe("block", "", "V", site);
                    blocks.add(new Reply.Block());
                    blocks.get(blocks.size() - 1).id = ProbeSite.at(site).id;
                    // A frame names an uninitialised object by the label just before its NEW.
                    if (instruction.getOpcode() == Opcodes.NEW) {
                        editor.after(instruction, probe);
                    } else {
                        editor.before(instruction, probe);
                    }
                }
                blocks.get(blocks.size() - 1).lines.add(editor.line);
                if (isTest && instruction instanceof MethodInsnNode) {
                    OracleProbes.add(editor, (MethodInsnNode) instruction, firstFreeLocal);
                }
                if (instruction.getOpcode() == Opcodes.GETSTATIC
                        && !listsEnumConstant(method, (FieldInsnNode) instruction)) {
                    fields.add(new ConstantReference(
                            ((FieldInsnNode) instruction).owner, ((FieldInsnNode) instruction).name));
                } else if (awaitsFuture(instruction)) {
                    editor.before(instruction, MethodEditor.probe("joining", MethodEditor.OBJECT, "V", 0, Opcodes.DUP));
                } else if (readsClock(instruction)) {
                    editor.before(instruction, MethodEditor.probe("clock", "", "V", 0));
                } else if (!isTest && drawsAtRandom(instruction)) {
                    editor.before(instruction, MethodEditor.probe("chance", "", "V", 0));
                } else if (callsGetter(instruction)) {
                    int site = editor.site(((MethodInsnNode) instruction).name);
                    editor.before(instruction, MethodEditor.probe("read", MethodEditor.OBJECT, "V", site, Opcodes.DUP));
                }
                ComparisonProbes.add(editor, instruction, previous, mentioned);
                previous = instruction;
            }
        }
        int start = editor.site(kind, Role.NONE, mentioned);
        InsnList entry = MethodEditor.probe("block", "", "V", start);
        blocks.get(0).id = ProbeSite.at(start).id;
        if (isTest && (method.access & Opcodes.ACC_STATIC) == 0 && !method.name.equals("<init>")) {
            entry.add(new VarInsnNode(Opcodes.ALOAD, 0));
            entry.add(MethodEditor.probe("entered", MethodEditor.OBJECT, "V", start));
        }
        if ((method.access & Opcodes.ACC_STATIC) == 0 && method.desc.startsWith("()") && !method.desc.endsWith(")V")) {
            entry.add(new VarInsnNode(Opcodes.ALOAD, 0));
            entry.add(MethodEditor.probe("read", MethodEditor.OBJECT, "V", editor.site(method.name)));
        }
        method.instructions.insert(entry);
        return start;
    }

    /** Not for bytes or texts, which make ids and decide nothing. */
    private static boolean drawsAtRandom(AbstractInsnNode instruction) {
        if (!(instruction instanceof MethodInsnNode)) {
            return false;
        }
        MethodInsnNode call = (MethodInsnNode) instruction;
        return call.owner.contains("Random") && call.name.matches("next(Int|Long|Double|Float|Boolean|Gaussian)")
                || call.owner.equals("java/lang/Math") && call.name.equals("random")
                || call.owner.equals("java/util/Collections") && call.name.equals("shuffle");
    }

    private static boolean readsClock(AbstractInsnNode instruction) {
        MethodInsnNode call = instruction instanceof MethodInsnNode ? (MethodInsnNode) instruction : null;
        return call != null
                && call.owner.startsWith("java/time/")
                && (call.name.equals("now") && !call.desc.startsWith("(Ljava/time/Clock;")
                        || call.owner.equals("java/time/Clock") && call.name.startsWith("system"));
    }

    /** A library's getter is not instrumented, so only its caller can report it. */
    private static boolean callsGetter(AbstractInsnNode instruction) {
        if (instruction.getOpcode() != Opcodes.INVOKEVIRTUAL && instruction.getOpcode() != Opcodes.INVOKEINTERFACE) {
            return false;
        }
        MethodInsnNode call = (MethodInsnNode) instruction;
        return call.desc.startsWith("()")
                && !call.owner.startsWith("java/")
                && GETTER.matcher(call.name).matches();
    }

    /** An enum reads all its constants to list them, which says nothing of those that the code cares about. */
    private static boolean listsEnumConstant(MethodNode method, FieldInsnNode field) {
        return (method.name.equals("$values") || method.name.equals("<clinit>"))
                && field.desc.equals("L" + field.owner + ";");
    }

    /** A call of {@code join()}, or the making of {@code future::join}. The future is on top of the stack. */
    private static boolean awaitsFuture(AbstractInsnNode instruction) {
        if (instruction instanceof InvokeDynamicInsnNode) {
            InvokeDynamicInsnNode lambda = (InvokeDynamicInsnNode) instruction;
            return lambda.desc.startsWith("(L" + FUTURE + ";)");
        }
        MethodInsnNode call = instruction instanceof MethodInsnNode ? (MethodInsnNode) instruction : null;
        return call != null && call.owner.equals(FUTURE) && call.name.equals("join");
    }

    private static Set<AbstractInsnNode> leaders(MethodNode method) {
        List<AbstractInsnNode> before = new ArrayList<>();
        method.tryCatchBlocks.forEach(block -> before.add(block.handler));
        for (AbstractInsnNode instruction : method.instructions) {
            if (instruction instanceof JumpInsnNode) {
                before.add(((JumpInsnNode) instruction).label);
                before.add(instruction);
            } else if (instruction instanceof TableSwitchInsnNode) {
                before.addAll(((TableSwitchInsnNode) instruction).labels);
                before.add(((TableSwitchInsnNode) instruction).dflt);
            } else if (instruction instanceof LookupSwitchInsnNode) {
                before.addAll(((LookupSwitchInsnNode) instruction).labels);
                before.add(((LookupSwitchInsnNode) instruction).dflt);
            }
        }
        Set<AbstractInsnNode> leaders = new LinkedHashSet<>();
        before.forEach(node -> leaders.add(MethodEditor.next(node)));
        // The handler of a synchronized block guards itself: a probe that threw there would loop for ever.
        method.tryCatchBlocks.stream()
                .filter(block -> block.type == null)
                .forEach(block -> leaders.remove(MethodEditor.next(block.handler)));
        return leaders;
    }

    /** Such a class may be a type token. */
    private static boolean isAnonymous(String internalName) {
        return internalName.matches(".*\\$\\d+");
    }

    private static List<Object> mentioned(MethodNode method) {
        List<Object> values = new ArrayList<>();
        method.tryCatchBlocks.stream()
                .filter(block -> block.type != null)
                .forEach(block -> values.add(new ConstantReference(block.type, null)));
        for (AbstractInsnNode instruction : method.instructions) {
            if (instruction instanceof LdcInsnNode) {
                Object constant = ((LdcInsnNode) instruction).cst;
                if (constant instanceof String || constant instanceof Number) {
                    values.add(constant);
                } else if (constant instanceof Type && ((Type) constant).getSort() == Type.OBJECT) {
                    values.add(new ConstantReference(((Type) constant).getInternalName(), null));
                }
            } else if (instruction.getOpcode() == Opcodes.NEW && isAnonymous(((TypeInsnNode) instruction).desc)) {
                values.add(new ConstantReference(((TypeInsnNode) instruction).desc, null));
            } else if (instruction instanceof IntInsnNode && instruction.getOpcode() != Opcodes.NEWARRAY) {
                values.add(((IntInsnNode) instruction).operand);
            }
        }
        return values;
    }
}
