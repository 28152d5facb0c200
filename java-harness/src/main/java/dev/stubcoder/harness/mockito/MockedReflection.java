package dev.stubcoder.harness.mockito;

import java.lang.reflect.AccessibleObject;

/** A mock of a method, field or constructor rewrites a class that Mockito itself needs, for the JVM's whole life. */
public final class MockedReflection {
    private static volatile boolean happened;

    private MockedReflection() {}

    public static void note(Object mock) {
        if (mock instanceof AccessibleObject) {
            happened = true;
        }
    }

    /** If so, this JVM must serve no other request. */
    public static boolean hasHappened() {
        return happened;
    }
}
