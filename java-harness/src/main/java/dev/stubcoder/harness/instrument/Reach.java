package dev.stubcoder.harness.instrument;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.objectweb.asm.Handle;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * The faults that the methods of one class can come to: their own, and those of the methods and lambdas of that class
 * which they call. A call of another class is not followed, since its receiver may be a mock.
 */
public final class Reach {
    /** By the index of the {@link ProbeSite} at a method's start. */
    private static final Map<Integer, Body> ENTRIES = new ConcurrentHashMap<>();

    private final String owner;

    /** By name and descriptor. */
    private final Map<String, Body> bodies = new HashMap<>();

    Reach(String owner) {
        this.owner = owner;
    }

    /** The indexes of the {@link FaultSite}s that a run with these blocks could have come to. */
    public static IntStream faultsFrom(IntStream blocks) {
        Set<Body> found = blocks.mapToObj(ENTRIES::get)
                .filter(Objects::nonNull)
                .collect(Collectors.toCollection(LinkedHashSet::new));
        for (Deque<Body> open = new ArrayDeque<>(found); !open.isEmpty(); ) {
            open.remove().callees.stream().filter(found::add).forEach(open::add);
        }
        return found.stream().flatMap(body -> body.faults.stream()).mapToInt(Integer::intValue);
    }

    void add(MethodNode method, int entry, List<Integer> faults) {
        Body body = bodyOf(method.name + method.desc);
        body.faults = faults;
        for (AbstractInsnNode instruction : method.instructions) {
            if (instruction instanceof MethodInsnNode) {
                MethodInsnNode call = (MethodInsnNode) instruction;
                addCall(body, call.owner, call.name + call.desc);
            } else if (instruction instanceof InvokeDynamicInsnNode) {
                for (Object argument : ((InvokeDynamicInsnNode) instruction).bsmArgs) {
                    if (argument instanceof Handle) {
                        Handle lambda = (Handle) argument;
                        addCall(body, lambda.getOwner(), lambda.getName() + lambda.getDesc());
                    }
                }
            }
        }
        ENTRIES.put(entry, body);
    }

    private void addCall(Body caller, String calledClass, String signature) {
        if (calledClass.equals(owner)) {
            caller.callees.add(bodyOf(signature));
        }
    }

    private Body bodyOf(String signature) {
        return bodies.computeIfAbsent(signature, absent -> new Body());
    }

    private static final class Body {
        final List<Body> callees = new ArrayList<>();
        List<Integer> faults = List.of();
    }
}
