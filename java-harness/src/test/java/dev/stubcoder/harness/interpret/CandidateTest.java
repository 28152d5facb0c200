package dev.stubcoder.harness.interpret;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mockito.Mockito.mock;

import dev.stubcoder.harness.instrument.InstrumentingLoader;
import dev.stubcoder.harness.observe.Recorder;
import dev.stubcoder.harness.observe.TestContext;
import dev.stubcoder.harness.protocol.Afterwards;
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
import dev.stubcoder.harness.protocol.Shape;
import dev.stubcoder.harness.protocol.Value;
import dev.stubcoder.harness.protocol.Wire;
import dev.stubcoder.harness.taint.TaintsTest;
import dev.stubcoder.harness.types.Access;
import dev.stubcoder.harness.types.Generics;
import dev.stubcoder.harness.types.Members;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class CandidateTest {
    public interface Store {
        long count(String item);

        List<String> names();

        String save(String name);

        void each(Consumer<String> visitor);

        List<String> query(Function<String, String> mapper, Object... parameters);

        Optional<String> find(Supplier<String> source);

        LongConsumer insert(LongConsumer row);

        void inserted(long id);
    }

    private final Store store = mock(Store.class);
    private final Recorder recorder = new Recorder(
            new TestContext(getClass().getClassLoader(), new Access(getClass().getName()), TaintsTest::ofNoProject),
            1,
            Detail.FULL);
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
                new Reaction.Invoke(0, member(Consumer.class, "accept", Object.class), List.of(literal("tea")), null));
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
    void aCallbacksResultCanBeWrapped() throws Exception {
        stub(
                member(Store.class, "query", Function.class, Object[].class),
                List.of(new Matcher.Any(), new Matcher.Any()),
                new Reaction.Invoke(
                        0,
                        member(Function.class, "apply", Object.class),
                        List.of(literal("tea")),
                        Wire.decode("{\"wrapped\":\"list\"}", Afterwards.class)));
        stub(
                member(Store.class, "find", Supplier.class),
                List.of(new Matcher.Any()),
                new Reaction.Invoke(
                        0, member(Supplier.class, "get"), List.of(), new Afterwards.Wrapped(ContainerKind.OPTIONAL)));
        arrive();
        assertEquals(List.of("green tea"), store.query("green "::concat, 1, 2));
        assertEquals(Optional.of("jam"), store.find(() -> "jam"));
    }

    @Test
    void variableArgumentsAreOneArgument() throws Exception {
        stub(
                member(Store.class, "query", Function.class, Object[].class),
                List.of(new Matcher.Any(), new Matcher.Any()),
                new Reaction.Invoke(
                        1, member(Object.class, "getClass"), List.of(), new Afterwards.Wrapped(ContainerKind.LIST)));
        arrive();
        assertEquals(List.of(Object[].class), store.query(null, 1, 2));
    }

    @Test
    void anArgumentIsGivenBackAfterItsSetterWasCalledWithAnAnswer() throws Exception {
        stub(
                member(Store.class, "insert", LongConsumer.class),
                List.of(new Matcher.Any()),
                new Reaction.Invoke(
                        0,
                        member(LongConsumer.class, "accept", long.class),
                        List.of(literal(42L)),
                        Wire.decode("\"argument\"", Afterwards.class)));
        arrive();
        new InstrumentingLoader(Row.class, false)
                .loadClass(Row.class.getName())
                .getMethod("insert", Store.class)
                .invoke(null, store);
        Observation observation = recorder.observation();
        Value id = observation.calls.get(1).arguments.get(0);
        assertEquals(new Shape.Constant(Literals.of(42L)), id.shape);
        assertEquals(new OriginNode.Source.Answer(0, List.of()), observation.origins.get(id.origin).source);
    }

    @Test
    void aLambdaIsDescribedByItsInterfaceAlone() {
        arrive();
        List<String> captured = new ArrayList<>();
        store.each(captured::add);
        assertEquals(
                new Shape.Fields(JavaType.of(Consumer.class), List.of()),
                recorder.observation().calls.get(0).arguments.get(0).shape);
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
