package dev.stubcoder.harness.types;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.junit.jupiter.api.Test;

class ParameterNamesTest {
    static class Base {
        public void book(long room, String guest) {}
    }

    static class Desk extends Base {}

    @Test
    void anInheritedMethodHasTheNamesOfItsOwnClass() throws NoSuchMethodException {
        assertEquals(
                List.of("room", "guest"), ParameterNames.of(Desk.class.getMethod("book", long.class, String.class)));
    }

    @Test
    void aMethodOfTheJdkHasNone() throws NoSuchMethodException {
        assertEquals(List.of(), ParameterNames.of(String.class.getMethod("charAt", int.class)));
    }
}
