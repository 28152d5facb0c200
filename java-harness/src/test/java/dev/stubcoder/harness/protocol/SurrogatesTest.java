package dev.stubcoder.harness.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.junit.jupiter.api.Test;

class SurrogatesTest {
    @Test
    void anyStringSurvivesTheTripThroughUtf8() {
        for (String text : List.of("plain", "\ud83d\ude00", "lone \ud800", "\udc00\ud800", "\udbff\udfff")) {
            assertEquals(
                    text, Surrogates.restored(new String(Surrogates.moved(text).getBytes(UTF_8), UTF_8)));
        }
    }
}
