package dev.stubcoder.harness.interpret;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mockito.Mockito.mock;

import dev.stubcoder.harness.observe.Recorder;
import dev.stubcoder.harness.observe.TestContext;
import dev.stubcoder.harness.protocol.Answerer;
import dev.stubcoder.harness.protocol.Call;
import dev.stubcoder.harness.protocol.ContainerKind;
import dev.stubcoder.harness.protocol.Detail;
import dev.stubcoder.harness.protocol.Element;
import dev.stubcoder.harness.protocol.Expr;
import dev.stubcoder.harness.protocol.JavaType;
import dev.stubcoder.harness.protocol.Literals;
import dev.stubcoder.harness.protocol.Matcher;
import dev.stubcoder.harness.protocol.Member;
import dev.stubcoder.harness.protocol.MockKind;
import dev.stubcoder.harness.protocol.Observation;
import dev.stubcoder.harness.protocol.Operator;
import dev.stubcoder.harness.protocol.OriginNode;
import dev.stubcoder.harness.protocol.Program;
import dev.stubcoder.harness.protocol.Reaction;
import dev.stubcoder.harness.protocol.Wire;
import dev.stubcoder.harness.types.Access;
import dev.stubcoder.harness.types.Generics;
import dev.stubcoder.harness.types.Members;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class CandidateTest {
    public interface Store {
        long count(String item);

        List<String> names();

        String save(String name);

        void each(Consumer<String> visitor);
    }

    private final Store store = mock(Store.class);
    private final Recorder recorder = new Recorder(
            new TestContext(getClass().getClassLoader(), new Access(getClass().getName())), 1, Detail.FULL);
    private final Program program = Wire.decode("{\"elements\":[],\"dropped\":[4],\"holes\":{}}", Program.class);

    @AfterEach
    void stop() {
        Recorder.stop();
    }

    private static Expr literal(Object value) {
        return new Expr.Constant(Literals.of(value));
    }

    private static Member member(Class<?> type, String name, Class<?>... parameters) throws NoSuchMethodException {
        return Members.describe(type.getMethod(name, parameters), type, new Generics(type, JavaType.of(type)));
    }

    private void stub(Member method, List<Matcher> matchers, Reaction... reactions) {
        Element.Stub stub = new Element.Stub();
        stub.mock = new Expr.Named("store");
        stub.kind = MockKind.PLAIN;
        stub.method = method;
        stub.matchers = matchers;
        stub.reactions = List.of(reactions);
        program.elements.add(stub);
    }

    private Candidate arrive() {
        Candidate candidate =
                new Candidate(program, new Variables(Map.of("store", JavaType.of(Store.class))), recorder);
        recorder.start();
        candidate.arrive(0, true, new Object[0], "store,limit", new Object[] {store, 5});
        return candidate;
    }

    @Test
    void reactionsFollowEachOtherForTheMatchingArgumentAndTheLastRepeats() throws Exception {
        Expr sum = new Expr.Binary(Operator.TIMES, JavaType.of(int.class), new Expr.Named("limit"), literal(3));
        stub(
                member(Store.class, "count", String.class),
                List.of(new Matcher.Eq(literal("tea"))),
                new Reaction.Return(literal(1)),
                new Reaction.Return(sum));
        arrive();
        assertEquals(
                List.of(1L, 0L, 15L, 15L),
                List.of(store.count("tea"), store.count("jam"), store.count("tea"), store.count("tea")));
        List<Call> calls = recorder.observation().calls;
        assertEquals(new Answerer.ByProgram(0), calls.get(0).answer);
        assertEquals(new Answerer.Default(), calls.get(1).answer);
    }

    @Test
    void aDefinitionIsEvaluatedOnceWithItsSteps() throws Exception {
        Element.Step add = new Element.Step();
        add.method = member(List.class, "add", Object.class);
        add.arguments = List.of(literal("b"));
        Element.Define names = new Element.Define();
        names.ty = JavaType.of(List.class);
        names.init = new Expr.Container(ContainerKind.LIST, JavaType.of(String.class), List.of(literal("a")), true);
        names.steps = List.of(add);
        program.elements.add(names);
        stub(member(Store.class, "names"), List.of(), new Reaction.ReturnFresh(new Expr.Local(0)));
        arrive();
        assertEquals(List.of("a", "b"), store.names());
        assertSame(store.names(), store.names());
    }

    @Test
    void whatACallbackIsHandedIsTheAnswerOfItsCall() throws Exception {
        stub(
                member(Store.class, "each", Consumer.class),
                List.of(new Matcher.Any()),
                new Reaction.Invoke(0, member(Consumer.class, "accept", Object.class), List.of(literal("tea"))));
        stub(
                member(Store.class, "save", String.class),
                List.of(new Matcher.OfType(JavaType.of(String.class))),
                new Reaction.ReturnArgument(0));
        arrive();
        List<String> saved = new ArrayList<>();
        store.each(name -> saved.add(store.save(name)));
        assertEquals(List.of("tea"), saved);
        Observation observation = recorder.observation();
        OriginNode origin =
                observation.origins.get(observation.calls.get(0).arguments.get(0).origin);
        assertEquals("each", observation.calls.get(1).method.name);
        assertEquals(new OriginNode.Source.Answer(1, List.of()), origin.source);
    }

    @Test
    void aValueThatTheMethodCannotReturnIsTheCandidatesFault() throws Exception {
        stub(member(Store.class, "names"), List.of(), new Reaction.Return(literal("tea")));
        assertInstanceOf(
                ClassCastException.class,
                assertThrows(Error.class, this::arrive).getCause());
    }

    @Test
    void holesAreFilledAndDroppedStubsDoNotRun() {
        Program.Filling filling = new Program.Filling();
        filling.ty = JavaType.of(long.class);
        filling.expr = literal(9);
        program.holes.put(1, filling);
        Candidate candidate = arrive();
        assertEquals(9L, candidate.fill(1, 2L));
        assertEquals(2L, candidate.fill(0, 2L));
        assertFalse(candidate.keep(4));
        assertTrue(candidate.keep(3));
    }
}
