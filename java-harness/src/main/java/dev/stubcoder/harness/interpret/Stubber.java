package dev.stubcoder.harness.interpret;

import dev.stubcoder.harness.mockito.Mocks;
import dev.stubcoder.harness.mockito.Strictness;
import dev.stubcoder.harness.observe.Recorder;
import dev.stubcoder.harness.protocol.Afterwards;
import dev.stubcoder.harness.protocol.Element;
import dev.stubcoder.harness.protocol.Expr;
import dev.stubcoder.harness.protocol.Literals;
import dev.stubcoder.harness.protocol.Matcher;
import dev.stubcoder.harness.protocol.Member;
import dev.stubcoder.harness.protocol.MockKind;
import dev.stubcoder.harness.protocol.Reaction;
import dev.stubcoder.harness.types.Generics;
import java.lang.reflect.Array;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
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
    private final Element.Stub stub;
    private final int index;
    private final ArgumentMatcherStorage storage =
            ThreadSafeMockingProgress.mockingProgress().getArgumentMatcherStorage();
    private final List<ArgumentMatcher<?>> matchers = new ArrayList<>();
    private Method method;

    Stubber(Evaluator evaluator, Recorder recorder, Element.Stub stub, int index) {
        this.evaluator = evaluator;
        this.recorder = recorder;
        this.stub = stub;
        this.index = index;
    }

    void apply() throws Throwable {
        method = (Method) evaluator.member(stub.method);
        Object mock = evaluator.evaluate(stub.mock);
        List<Object> placeholders = new ArrayList<>();
        for (Matcher matcher : stub.matchers) {
            int position = placeholders.size();
            boolean isVarargs = method.isVarArgs() && position == method.getParameterCount() - 1;
            placeholders.add(match(matcher, method.getParameterTypes()[position], isVarargs));
        }
        List<Answer<?>> reactions = new ArrayList<>();
        for (Reaction reaction : stub.reactions) {
            reactions.add(answerOf(reaction));
        }
        AtomicInteger turn = new AtomicInteger();
        Answer<Object> answer = invocation -> {
            recorder.calls.answered(invocation, index);
            return reactions
                    .get(Math.min(turn.getAndIncrement(), reactions.size() - 1))
                    .answer(invocation);
        };
        if (mock instanceof Class) {
            if (method.getReturnType() == void.class) {
                throw new IllegalArgumentException("only a MockedStatic can stub " + method.getName());
            }
            Mockito.when(call(null, placeholders)).thenAnswer(answer);
        } else if (stub.kind == MockKind.STATIC) {
            stubStatic(mock, answer, () -> call(null, placeholders));
        } else {
            call(Mockito.doAnswer(answer).when(mock), placeholders);
        }
        Strictness.markNewestUsed(
                mock instanceof Class ? mock : Mocks.mockIn(mock),
                stub.kind == MockKind.PLAIN && method.getReturnType() != void.class);
    }

    private Object call(Object mock, List<Object> placeholders) throws Throwable {
        matchers.forEach(storage::reportMatcher);
        return Evaluator.invoke(method, mock, placeholders);
    }

    /** By reflection, since Mockito before 3.4 lacks these types. */
    private static void stubStatic(Object mockedStatic, Answer<Object> answer, Deferred call) throws Throwable {
        Class<?> verification = Class.forName("org.mockito.MockedStatic$Verification");
        Object lambda = Proxy.newProxyInstance(
                verification.getClassLoader(), new Class<?>[] {verification}, (proxy, apply, none) -> call.get());
        Method when = verification.getDeclaringClass().getMethod("when", verification);
        ((OngoingStubbing<?>) Evaluator.invoke(when, mockedStatic, List.of(lambda))).thenAnswer(answer);
    }

    /**
     * Notes the matcher, and returns a value to stand for it in the call. The commonest are made directly, since
     * Mockito walks the stack for each one that it registers.
     */
    private Object match(Matcher matcher, Class<?> type, boolean isVarargs) throws Throwable {
        if (matcher instanceof Matcher.Spread) {
            List<Object> placeholders = new ArrayList<>();
            for (Matcher inner : ((Matcher.Spread) matcher).items) {
                placeholders.add(match(inner, type.getComponentType(), false));
            }
            return Containers.array(type.getComponentType(), placeholders);
        } else if (matcher instanceof Matcher.Eq || matcher instanceof Matcher.Written) {
            Expr expression =
                    matcher instanceof Matcher.Eq ? ((Matcher.Eq) matcher).value : ((Matcher.Written) matcher).call;
            Object value = Literals.convert(evaluator.evaluate(expression), type.getName());
            if (!takeMatcher()) {
                if (isVarargs && value != null) {
                    return spreadOut(value, type.getComponentType());
                }
                matchers.add(new Equals(value));
            }
        } else if (matcher instanceof Matcher.OfType) {
            matchers.add(ofClass(Generics.boxed(evaluator.type(((Matcher.OfType) matcher).type))));
        } else if (matcher instanceof Matcher.Any || matcher instanceof Matcher.Opaque) {
            matchers.add(isVarargs && HAS_TYPED_VARARGS ? ofClass(type) : Any.ANY);
        } else {
            throw new IllegalArgumentException("cannot match " + matcher);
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

    private Answer<?> answerOf(Reaction reaction) throws Throwable {
        if (reaction instanceof Reaction.Return) {
            Object value = returnable(evaluator.evaluate(((Reaction.Return) reaction).value));
            return invocation -> value;
        } else if (reaction instanceof Reaction.ReturnFresh) {
            return invocation -> {
                Object value = evaluator
                        .answering(invocation.getArguments())
                        .evaluate(((Reaction.ReturnFresh) reaction).value);
                return method.getReturnType() == void.class ? null : returnable(value);
            };
        } else if (reaction instanceof Reaction.ReturnArgument) {
            return invocation -> invocation.getArguments()[((Reaction.ReturnArgument) reaction).index];
        } else if (reaction instanceof Reaction.Throw) {
            return throwing(evaluator.evaluate(((Reaction.Throw) reaction).exception));
        } else if (reaction instanceof Reaction.Invoke) {
            return invoking((Reaction.Invoke) reaction);
        } else if (reaction instanceof Reaction.RealMethod) {
            return invocation -> invocation.callRealMethod();
        } else if (reaction instanceof Reaction.Answer) {
            return (Answer<?>) evaluator.evaluate(((Reaction.Answer) reaction).answer);
        } else if (reaction instanceof Reaction.Nothing) {
            return invocation -> null;
        }
        throw new IllegalArgumentException("cannot react with " + reaction);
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
            throw (Throwable) (exception instanceof Class ? Mocks.instantiate(type) : exception);
        };
    }

    private Answer<?> invoking(Reaction.Invoke reaction) throws Throwable {
        List<Method> callbacks = new ArrayList<>();
        for (Member earlier : reaction.earlier == null ? List.<Member>of() : reaction.earlier) {
            callbacks.add((Method) evaluator.member(earlier));
        }
        Method callback = (Method) evaluator.member(reaction.method);
        List<Object> arguments = evaluator.all(reaction.arguments);
        boolean forwards = callback.getReturnType() != void.class && method.getReturnType() != void.class;
        return invocation -> {
            arguments.forEach(argument -> recorder.tracer.handedOver(invocation, argument));
            Object target = invocation.getRawArguments()[reaction.argument];
            int next = 0;
            for (Method earlier : callbacks) {
                Evaluator.invoke(earlier, target, arguments.subList(next, next + earlier.getParameterCount()));
                next += earlier.getParameterCount();
            }
            Object result = Evaluator.invoke(callback, target, arguments.subList(next, arguments.size()));
            if (reaction.then instanceof Afterwards.Argument) {
                return target;
            } else if (reaction.then instanceof Afterwards.Wrapped) {
                Class<?> element = method.getReturnType().getComponentType();
                return evaluator.container(
                        ((Afterwards.Wrapped) reaction.then).kind,
                        element == null ? Object.class : element,
                        Collections.singletonList(result),
                        false);
            }
            return forwards ? result : null;
        };
    }
}
