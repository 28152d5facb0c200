package dev.stubcoder.probe;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;

/**
 * The instructions that ran, and their order in each thread. An instruction is its class's id in the upper half of a
 * long and its place in the class in the lower, which is the same in every run.
 */
public final class Trace {
    private static final int LONGEST_PATH = 1_000_000;

    private static final Map<Integer, String> CLASSES = new HashMap<>();
    private static final Set<Long> EXECUTED = new HashSet<>();
    private static final Map<Thread, List<Long>> PATHS = new LinkedHashMap<>();

    private Trace() {}

    static synchronized int register(String name) {
        int id = name.hashCode() & Integer.MAX_VALUE;
        CLASSES.put(id, name);
        return id;
    }

    public static synchronized void hit(int id, int index) {
        Long instruction = (long) id << 32 | index;
        EXECUTED.add(instruction);
        List<Long> path = PATHS.computeIfAbsent(Thread.currentThread(), thread -> new ArrayList<>());
        if (path.size() < LONGEST_PATH) {
            path.add(instruction);
        }
    }

    /** Writes JSON, which is how Java prints collections of numbers. */
    static synchronized void write(String file) {
        StringJoiner classes = new StringJoiner(",", "{", "}");
        CLASSES.forEach((id, name) -> classes.add("\"" + id + "\":\"" + name + "\""));
        try {
            Files.writeString(
                    Path.of(file),
                    "{\"classes\":" + classes + ",\"executed\":" + EXECUTED + ",\"paths\":" + PATHS.values() + "}");
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
