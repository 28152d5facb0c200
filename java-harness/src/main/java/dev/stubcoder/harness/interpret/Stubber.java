package dev.stubcoder.harness.interpret;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import dev.stubcoder.harness.hook.Hook;
import dev.stubcoder.harness.mockito.Mocks;
import dev.stubcoder.harness.observe.Recorder;
import dev.stubcoder.harness.types.Generics;
import dev.stubcoder.harness.wire.Json;
import dev.stubcoder.harness.wire.Literals;
import java.lang.reflect.Array;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.mockito.ArgumentMatcher;
import org.mockito.ArgumentMatchers;
import org.mockito.Mockito;
import org.mockito.internal.matchers.Any;
import org.mockito.internal.matchers.Equals;
import org.mockito.internal.matchers.LocalizedMatcher;
import org.mockito.internal.progress.ArgumentMatcherStorage;
import org.mockito.internal.progress.ThreadSafeMockingProgress;
import org.mockito.stubbing.Answer;
import org.mockito.stubbing.OngoingStubbing;

/** Makes one stub call of a program through the project's own Mockito. */
final class Stubber {
    /** From Mockito 5 on, {@code any()} stands for one variable argument, and only the array's class for all. */
    private static final boolean HAS_TYPED_VARARGS = Arrays.stream(ArgumentMatcher.class.getMethods())
            .anyMatch(it -> it.getName().equals("type"));

    private final Evaluator evaluator;
    private final Recorder recorder;
    private final JsonObject stub;
    private final int index;
    private final ArgumentMatcherStorage storage =
            ThreadSafeMockingProgress.mockingProgress().getArgumentMatcherStorage();
    private final List<ArgumentMatcher<?>> matchers = new ArrayList<>();
    private Method method;

    Stubber(Evaluator evaluator, Recorder recorder, JsonObject stub, int index) {
        this.evaluator = evaluator;
        this.recorder = recorder;
        this.stub = stub;
        this.index = index;
    }

    void apply() throws Throwable {
        method = (Method) evaluator.member(stub.get("method"));
        Object mock = evaluator.evaluate(stub.get("mock"));
        List<Object> placeholders = new ArrayList<>();
        for (JsonElement matcher : stub.getAsJsonArray("matchers")) {
            int position = placeholders.size();
            boolean isVarargs = method.isVarArgs() && position == method.getParameterCount() - 1;
            placeholders.add(match(matcher, method.getParameterTypes()[position], isVarargs));
        }
        List<Answer<?>> reactions = new ArrayList<>();
        for (JsonElement reaction : stub.getAsJsonArray("reactions")) {
            reactions.add(reaction(Json.variant(reaction), Json.body(reaction)));
        }
        AtomicInteger turn = new AtomicInteger();
        Answer<Object> answer = invocation -> {
            recorder.calls.answered(invocation, index);
            return reactions
                    .get(Math.min(turn.getAndIncrement(), reactions.size() - 1))
                    .answer(invocation);
        };
        if (Json.string(stub, "kind").equals("static")) {
            stubStatic(mock, answer, () -> call(null, placeholders));
        } else {
            call(Mockito.doAnswer(answer).when(mock), placeholders);
        }
        Mocks.markNewestUsed(
                Mocks.mockIn(mock), Json.string(stub, "kind").equals("plain") && method.getReturnType() != void.class);
    }

    private Object call(Object mock, List<Object> placeholders) throws Throwable {
        matchers.forEach(storage::reportMatcher);
        return Evaluator.invoke(method, mock, placeholders);
    }

    /** By reflection, since Mockito before 3.4 lacks these types. */
    private static void stubStatic(Object mockedStatic, Answer<Object> answer, Hook.Offer call) throws Throwable {
        Class<?> verification = Class.forName("org.mockito.MockedStatic$Verification");
        Object lambda = Proxy.newProxyInstance(
                verification.getClassLoader(), new Class<?>[] {verification}, (proxy, apply, none) -> call.get());
        Method when = verification.getDeclaringClass().getMethod("when", verification);
        ((OngoingStubbing<?>) Evaluator.invoke(when, mockedStatic, List.of(lambda))).thenAnswer(answer);
    }

    /**
     * Notes the matcher, and returns a value to stand for it in the call. The commonest are made directly, since Mockito
     * walks the stack for each one that it registers.
     */
    private Object match(JsonElement matcher, Class<?> type, boolean isVarargs) throws Throwable {
        JsonElement body = Json.body(matcher);
        switch (Json.variant(matcher)) {
            case "spread":
                List<Object> placeholders = new ArrayList<>();
                for (JsonElement inner : body.getAsJsonArray()) {
                    placeholders.add(match(inner, type.getComponentType(), false));
                }
                return Containers.array(type.getComponentType(), placeholders);
            case "eq":
            case "written":
                Object value = Literals.convert(evaluator.evaluate(body), type.getName());
                if (!takeMatcher()) {
                    if (isVarargs && value != null) {
                        return spreadOut(value, type.getComponentType());
                    }
                    matchers.add(new Equals(value));
                }
                break;
            case "typed":
                matchers.add(ofClass(Generics.boxed(evaluator.type(body))));
                break;
            default:
                matchers.add(isVarargs && HAS_TYPED_VARARGS ? ofClass(type) : Any.ANY);
        }
        return type.isPrimitive() ? Array.get(Array.newInstance(type, 1), 0) : null;
    }

    /** What {@code any(type)} registers, whose class differs between versions. */
    private ArgumentMatcher<?> ofClass(Class<?> type) {
        ArgumentMatchers.any(type);
        return storage.pullLocalizedMatchers().get(0).getMatcher();
    }

    private Object spreadOut(Object array, Class<?> element) {
        for (int i = 0; i < Array.getLength(array); i++) {
            matchers.add(new Equals(Array.get(array, i)));
        }
        return Array.newInstance(element, Array.getLength(array));
    }

    /** Takes the matcher that was just registered, so that calls on mocks may come before the stubbed one. */
    private boolean takeMatcher() {
        List<LocalizedMatcher> registered = storage.pullLocalizedMatchers();
        registered.forEach(localized -> matchers.add(localized.getMatcher()));
        return !registered.isEmpty();
    }

    private Answer<?> reaction(String kind, JsonElement body) throws Throwable {
        switch (kind) {
            case "return":
                Object value = returnable(evaluator.evaluate(body));
                return invocation -> value;
            case "returnFresh":
                return invocation -> returnable(evaluator.evaluate(body));
            case "returnArgument":
                return invocation -> invocation.getArguments()[body.getAsInt()];
            case "throw":
                return throwing(evaluator.evaluate(body));
            case "invoke":
                return invoking(body.getAsJsonObject());
            case "realMethod":
                return invocation -> invocation.callRealMethod();
            case "answer":
                return (Answer<?>) evaluator.evaluate(body);
            default:
                return invocation -> null;
        }
    }

    private Object returnable(Object value) {
        Class<?> type = method.getReturnType();
        Object converted = Literals.convert(value, type.getName());
        if (converted == null ? type.isPrimitive() : !Generics.boxed(type).isInstance(converted)) {
            throw new ClassCastException(method.getName() + " cannot return that value");
        }
        return converted;
    }

    private Answer<?> throwing(Object exception) {
        Class<?> type = exception instanceof Class ? (Class<?>) exception : exception.getClass();
        boolean allowed = RuntimeException.class.isAssignableFrom(type)
                || Error.class.isAssignableFrom(type)
                || Arrays.stream(method.getExceptionTypes()).anyMatch(declared -> declared.isAssignableFrom(type));
        if (!allowed) {
            throw new IllegalArgumentException(method.getName() + " does not declare " + type.getName());
        }
        return invocation -> {
            throw (Throwable)
                    (exception instanceof Class ? new org.objenesis.ObjenesisStd().newInstance(type) : exception);
        };
    }

    private Answer<?> invoking(JsonObject body) throws Throwable {
        Method callback = (Method) evaluator.member(body.get("method"));
        List<Object> arguments = evaluator.all(body.getAsJsonArray("arguments"));
        boolean forwards = callback.getReturnType() != void.class && method.getReturnType() != void.class;
        return invocation -> {
            arguments.forEach(argument -> recorder.tracer.handedOver(invocation, argument));
            Object result = Evaluator.invoke(
                    callback, invocation.getArguments()[body.get("argument").getAsInt()], arguments);
            return forwards ? result : null;
        };
    }
}
