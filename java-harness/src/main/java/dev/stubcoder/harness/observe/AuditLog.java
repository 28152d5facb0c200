package dev.stubcoder.harness.observe;

import dev.stubcoder.harness.classloading.ProjectLoader;
import dev.stubcoder.harness.instrument.ConstantReference;
import dev.stubcoder.harness.mockito.Mocks;
import dev.stubcoder.harness.mockito.Strictness;
import dev.stubcoder.harness.protocol.Expr;
import dev.stubcoder.harness.protocol.JavaType;
import dev.stubcoder.harness.protocol.Pair;
import dev.stubcoder.harness.protocol.Reply;
import dev.stubcoder.harness.types.Reflection;
import dev.stubcoder.harness.types.Untrusted;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.Collectors;
import org.mockito.invocation.Invocation;
import org.mockito.stubbing.Stubbing;

/** What an audit needs of a run besides: the test's stubs by their lines, and whether it reads what outlives it. */
public final class AuditLog {
    private final Recorder recorder;
    private final Set<String> files;
    private final Set<Object> mocks = Collections.synchronizedSet(Collections.newSetFromMap(new IdentityHashMap<>()));
    private final Set<Object> tests = Collections.synchronizedSet(Collections.newSetFromMap(new IdentityHashMap<>()));
    /** By a stub's line in the test file, whether it answered a call. */
    private final Map<Integer, Boolean> stubs = new ConcurrentSkipListMap<>();

    /** Makes the run an audit's, which lists the faults that it reaches in these source files. */
    public static void attach(Recorder recorder, List<String> files) {
        recorder.audit = new AuditLog(recorder, Set.copyOf(files));
        if (!files.isEmpty()) {
            recorder.faults.list();
        }
    }

    private AuditLog(Recorder recorder, Set<String> files) {
        this.recorder = recorder;
        this.files = files;
    }

    /** Only a traced run hears the calls on its mocks. */
    public void watch(Object mock) {
        if (recorder.tracer.isEnabled() && mocks.add(mock)) {
            Expr name = new Expr.Named(Mocks.settings(mock).getMockName().toString());
            recorder.watch(
                    mock, new Scope.Name(name, JavaType.of(Mocks.settings(mock).getTypeToMock())));
        }
    }

    /** A mock may be older than the run, as those of a Spring context are. */
    public void watchFieldsOf(Object test) {
        if (!recorder.tracer.isEnabled() || !tests.add(test)) {
            return;
        }
        for (Class<?> type = test.getClass();
                type.getClassLoader() instanceof ProjectLoader;
                type = type.getSuperclass()) {
            for (Field field : Untrusted.read(type::getDeclaredFields, new Field[0])) {
                Object value = Reflection.field(type, test, field.getName());
                if (Mocks.isMock(value)) {
                    watch(Mocks.behindProxy(value));
                }
            }
        }
    }

    public void report(Reply.Tried reply) {
        reply.hasFired = recorder.faults.hasFired();
        reply.stubs = new ArrayList<>();
        stubs.forEach((line, isUsed) -> reply.stubs.add(new Pair<>(line, isUsed)));
        reply.testLines = recorder.blocksReached()
                .filter(block -> recorder.context.access.isInTestFile(block.owner))
                .map(block -> block.line)
                .distinct()
                .collect(Collectors.toList());
        reply.readsLastingState = recorder.blocksReached()
                .flatMap(block -> block.values.stream())
                .anyMatch(value -> value instanceof ConstantReference
                        && StaticState.canChange((ConstantReference) value, recorder.context.loader));
    }

    boolean lists(String file) {
        return files.contains(file);
    }

    /** The line of the test file's stub that answered the call, or null. */
    Integer noteAnswer(Invocation call) {
        return call.stubInfo() == null ? null : note(call.stubInfo().stubbedAt(), true);
    }

    void noteStubs() {
        for (Object mock : mocks.toArray()) {
            for (Stubbing stubbing : Strictness.stubbings(mock)) {
                note(stubbing.getInvocation().getLocation(), stubbing.wasUsed());
            }
        }
    }

    private Integer note(Object location, boolean isUsed) {
        for (Pair<String, Integer> found : Strictness.locationsIn(location.toString())) {
            if (recorder.context.access.isInTestFile(found.first)) {
                stubs.merge(found.second, isUsed, Boolean::logicalOr);
                return found.second;
            }
        }
        return null;
    }
}
