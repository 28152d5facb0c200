package dev.stubcoder.harness.observe;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mockito.Mockito.mock;

import dev.stubcoder.harness.failures.Failures;
import dev.stubcoder.harness.interpret.Candidate;
import dev.stubcoder.harness.interpret.Variables;
import dev.stubcoder.harness.protocol.Detail;
import dev.stubcoder.harness.protocol.FailureKind;
import dev.stubcoder.harness.protocol.JavaType;
import dev.stubcoder.harness.protocol.Literals;
import dev.stubcoder.harness.protocol.Observation;
import dev.stubcoder.harness.protocol.Pair;
import dev.stubcoder.harness.protocol.Program;
import dev.stubcoder.harness.protocol.Reply;
import dev.stubcoder.harness.protocol.Shape;
import dev.stubcoder.harness.protocol.Wire;
import dev.stubcoder.harness.taint.TaintsTest;
import dev.stubcoder.harness.types.Access;
import java.net.URL;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RecorderTest {
    private static final int REPLY_LIMIT = 32 << 20;

    public interface Relay {
        Object pass(Object cargo, String label);
    }

    private final Relay relay = mock(Relay.class, call -> call.getRawArguments()[0]);
    private final Access access = new Access(getClass().getName());
    private final Recorder recorder =
            new Recorder(new TestContext(getClass().getClassLoader(), access, TaintsTest::ofNoProject), 1, Detail.FULL);

    @AfterEach
    void stop() {
        Recorder.stop();
    }

    private Candidate arriveWith(Object fixture) {
        Program program = Wire.decode("{\"elements\":[],\"dropped\":[],\"holes\":{}}", Program.class);
        Variables variables = new Variables(Map.of("relay", JavaType.of(Relay.class), "fixture", JavaType.OBJECT));
        Candidate candidate = new Candidate(program, variables, recorder);
        recorder.start();
        candidate.arrive(0, true, new Object[0], "relay,fixture", new Object[] {relay, fixture});
        return candidate;
    }

    private Shape shapeOf(Object argument) {
        arriveWith(null);
        relay.pass(argument, "");
        return recorder.observation().calls.get(0).arguments.get(0).shape;
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12})
    void noObjectKeepsARunFromBeingReported(long seed) {
        HostileObjects hostile = new HostileObjects(seed);
        assertNull(arriveWith(hostile.next()).fault());
        for (int i = 0; i < 12; i++) {
            Object cargo = hostile.next();
            recorder.taints.state("call " + i);
            assertSame(cargo, relay.pass(cargo, "call " + i));
        }
        Observation observation = recorder.observation();
        observation.failure = new Failures(access, name -> false, recorder).describe(hostile.exception());
        observation.failure.operands =
                new Pair<>(recorder.describe(hostile.next(), true), recorder.describe(hostile.next(), true));
        assertEquals(FailureKind.ASSERTION, observation.failure.kind);
        for (int i = 0; i < 12; i++) {
            assertEquals(
                    new Shape.Constant(Literals.of("call " + i)),
                    observation.calls.get(i).arguments.get(1).shape);
        }
        String reply = Wire.encode(new Reply.Ran(List.of(observation), false));
        assertTrue(reply.length() < REPLY_LIMIT, "characters: " + reply.length());
        assertFalse(reply.matches("(?s).*\"(text|constant)\":\\[\"[^\"]*\",null].*"));
    }

    @Test
    void aValueWithoutATextIsAnObjectOfItsClass() {
        assertEquals(new Shape.Fields(JavaType.of(URL.class), List.of()), shapeOf(HostileObjects.urlWithoutText()));
    }

    @Test
    void aShortBuilderIsDescribedByItsText() {
        assertEquals(new Shape.Text(JavaType.of(StringBuilder.class), "tea"), shapeOf(new StringBuilder("tea")));
    }
}
