package dev.stubcoder.harness.trace;

import dev.stubcoder.harness.protocol.DirectCall;
import dev.stubcoder.harness.protocol.JavaType;
import dev.stubcoder.harness.protocol.Member;
import dev.stubcoder.harness.protocol.Value;
import dev.stubcoder.harness.types.Access;
import dev.stubcoder.harness.types.Generics;
import dev.stubcoder.harness.types.Members;
import java.lang.invoke.MethodType;
import java.lang.reflect.Executable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/**
 * The calls that production code makes past the test's mocks: of static methods and constructors, and on the objects
 * that those gave it. The classes that the test calls itself are under test, and are left out.
 */
public final class DirectCalls {
    private static final int MAX_REPORTED = 64;
    private static final int MAX_OBJECTS = 1_000;
    private static final Set<String> VARYING_IN_THE_JDK = Set.of("now", "randomUUID");

    /** The last call of each instruction, in the order of those calls. */
    private final Map<Step, Event> calls = new LinkedHashMap<>();
    /** The static method or the constructor from which the code has each object. */
    private final Map<Object, Step> sources = new IdentityHashMap<>();

    private final Set<String> underTest = new HashSet<>();
    /** The site before the first call of each class. */
    private final Map<String, Integer> firstSites = new HashMap<>();

    private int site;

    public synchronized void arrive(int leadingSite) {
        site = leadingSite;
    }

    synchronized void begin(Event call) {
        Step step = call.step;
        if (step.inTest) {
            underTest.add(step.owner);
            if (step.hasReceiver) {
                underTest.add(call.values[0].getClass().getName().replace('.', '/'));
            }
        } else if (step.hasReceiver
                ? sources.containsKey(call.values[0])
                : canBeMocked(step) && !underTest.contains(step.owner)) {
            calls.remove(step);
            calls.put(step, call);
            firstSites.putIfAbsent(step.owner, site);
        }
    }

    synchronized void finish(Event call) {
        boolean isSource = calls.get(call.step) == call && !call.step.hasReceiver && !Values.isImmutable(call.result);
        if (isSource && sources.size() < MAX_OBJECTS) {
            sources.put(call.result, call.step);
        }
    }

    /** The last ones, of those whose methods the test may name. */
    public synchronized List<DirectCall> entries(ClassLoader loader, Access access, Function<Object, Value> snapshots) {
        List<DirectCall> entries = new ArrayList<>();
        for (Event call : calls.values()) {
            Step source = call.step.hasReceiver ? sources.get(call.values[0]) : call.step;
            DirectCall entry = new DirectCall();
            entry.method = describe(call.step, loader, access);
            entry.source = describe(source, loader, access);
            if (entry.method != null && entry.source != null && !call.isMocked) {
                entry.site = firstSites.get(source.owner);
                entry.place = call.step.place;
                entry.hasReturned = call.isFinished;
                entry.returned =
                        call.isFinished && Values.isImmutable(call.result) ? snapshots.apply(call.result) : null;
                entry.dependsOnMocks = Arrays.stream(call.origins).anyMatch(it -> it != null && it.hasAnswer);
                entries.add(entry);
            }
        }
        return entries.subList(Math.max(0, entries.size() - MAX_REPORTED), entries.size());
    }

    /** A constructor without a result is that of a superclass. */
    private static boolean canBeMocked(Step step) {
        return step.owner.startsWith("java/")
                ? VARYING_IN_THE_JDK.contains(step.name) && !step.descriptor.contains("Clock;")
                : !step.name.equals(Members.CONSTRUCTOR) || step.result != Step.NO_SLOT;
    }

    /** Null if the test may not name it. */
    private static Member describe(Step step, ClassLoader loader, Access access) {
        try {
            Class<?> owner = Class.forName(step.owner.replace('/', '.'), false, loader);
            Class<?>[] parameters = MethodType.fromMethodDescriptorString(step.descriptor, loader)
                    .parameterArray();
            Executable member = step.name.equals(Members.CONSTRUCTOR)
                    ? owner.getDeclaredConstructor(parameters)
                    : Members.find(owner, step.name, parameters);
            boolean isVisible = access.allows(owner) && access.allows(member);
            return isVisible ? Members.describe(member, owner, new Generics(owner, JavaType.of(owner))) : null;
        } catch (ReflectiveOperationException | TypeNotPresentException | LinkageError unknown) {
            return null;
        }
    }
}
