package dev.stubcoder.harness.protocol;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.google.gson.JsonParseException;
import java.util.List;
import org.junit.jupiter.api.Test;

class WireTest {
    private static <T> T decode(String json, Class<T> type) {
        return Wire.decode(json.replace('\'', '"'), type);
    }

    @Test
    void eachFormOfVariantIsRead() {
        assertEquals(new Reaction.Nothing(), decode("'nothing'", Reaction.class));
        assertEquals(new Reaction.ReturnArgument(2), decode("{'returnArgument':2}", Reaction.class));
        assertEquals(
                new Expr.Cast(JavaType.of(long.class), new Expr.Constant(Literals.of('a'))),
                decode("{'cast':{'ty':'long','inner':{'literal':{'integer':['char',97]}}}}", Expr.class));
        assertInstanceOf(Request.Rest.class, decode("{'rest':{}}", Request.class));
    }

    @Test
    void anUnknownVariantIsAnError() {
        Exception refusal = assertThrows(JsonParseException.class, () -> decode("'shrug'", Reaction.class));
        assertEquals("unknown variant of Reaction: shrug", refusal.getMessage());
        assertThrows(JsonParseException.class, () -> decode("{'roughly':1}", Matcher.class));
        assertThrows(JsonParseException.class, () -> decode("{'run':{'detail':'LOUD'}}", Request.class));
        assertThrows(JsonParseException.class, () -> decode("'return'", Reaction.class));
    }

    @Test
    void aReplyIsWrittenAsTheServerReadsIt() {
        Failure failure = Failure.of(FailureKind.UNUSED_STUB, "<a>");
        failure.cause = new Cause.Null(null);
        Value none = new Value(new Shape.Constant(Literals.of(null)), null, 3, null);
        failure.operands =
                new Pair<>(none, new Value(new Shape.Items(JavaType.of(int[].class), List.of()), null, null, null));
        String expected = "{'Ok':{'results':[{'failure':{'kind':'unusedStub','message':'<a>','cause':{'null':{}},"
                + "'operands':[{'shape':{'literal':'null'},'origin':3},{'shape':{'items':['int[]',[]]}}]},"
                + "'unusedLines':[7]}],'poisoned':false}}";
        Reply reply = new Reply.Proven(List.of(new Reply.TestResult(failure, List.of(7))), false);
        assertEquals(expected.replace('\'', '"'), Wire.encode(reply));
    }
}
