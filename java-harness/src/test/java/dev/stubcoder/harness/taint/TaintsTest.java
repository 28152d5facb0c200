package dev.stubcoder.harness.taint;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import dev.stubcoder.harness.instrument.InstrumentingLoader;
import dev.stubcoder.harness.protocol.Provenance;
import java.io.InputStream;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

public class TaintsTest {
    @TempDir
    Path folder;

    private final List<String> wrong = new ArrayList<>();
    private final TaintHeap lasting = new TaintHeap();
    private Vocabulary vocabulary;
    private Class<?> readings;
    private Taints taints;
    private int checked;

    public static Taints ofNoProject() {
        return new Taints(new Vocabulary(List::of, List.of()), new TaintHeap(), false);
    }

    @BeforeEach
    void load() throws Exception {
        System.setProperty(Readings.PROPERTY, new String("garden-fallow"));
        Path file = Files.writeString(folder.resolve("password"), "fallow crop\n");
        System.setProperty("readings.file", file.toString());
        try (InputStream in = Readings.class.getResourceAsStream("Readings.class")) {
            List<byte[]> classFiles = List.of(in.readAllBytes());
            vocabulary = new Vocabulary(() -> classFiles, List.of(folder));
        }
        readings = new InstrumentingLoader(Readings.class, false).loadClass(Readings.class.getName());
    }

    @AfterEach
    void stop() {
        Taints.stop();
    }

    private void run(String method) throws Exception {
        taints = new Taints(vocabulary, lasting, false);
        taints.start();
        taints.state(1_250);
        taints.state("medlar");
        BiConsumer<String, Object> check = (expected, value) -> {
            taints.noteMockCall("accept");
            Provenance found = taints.provenance(value, taints.ofOperand(value, -1));
            if (!expected.equals(found == null ? "known" : found.name())) {
                wrong.add(value + " is " + found + ", not " + expected);
            }
            checked++;
        };
        Object instance = readings.getConstructor(BiConsumer.class).newInstance(check);
        Field injected = readings.getDeclaredField("injected");
        injected.setAccessible(true);
        injected.set(instance, new String("hunter2"));
        readings.getMethod(method, int.class, String.class).invoke(instance, 1_250, new String("medlar"));
    }

    /** The second run does not see the class being initialised. */
    @ParameterizedTest
    @ValueSource(strings = {"computed", "beside", "ofTheMoment", "ofTheMachine", "hashes", "secrets"})
    void onlyWhatTheProjectsTextDecidesIsKnown(String method) throws Exception {
        run(method);
        run(method);
        assertEquals(List.of(), wrong);
        assertFalse(checked < 8);
    }

    @Test
    void aMessageShowsNoSecretInAnyFormThatTheCodeMade() throws Exception {
        run("secrets");
        assertEquals("sent *** as ***", taints.masked("sent garden-fallow as bWVkbGFyZ2FyZGVuLWZhbGxvdw=="));
    }

    @Test
    void aFixtureFileCountsAsTheTestsTextOnceTheTestNamesIt() throws Exception {
        Files.writeString(folder.resolve("plot.json"), "{\"owner\": \"Ottoline\"}");
        Taints fresh = new Taints(vocabulary, lasting, false);
        String read = new String("Ottoline");
        assertEquals(Taint.CONTENT, fresh.of(read, Taint.CONTENT));
        vocabulary.noteName("fixtures/plot.json");
        assertEquals(Taint.NONE, fresh.of(read, Taint.CONTENT));
    }
}
