package dev.stubcoder.harness.instrument;

import dev.stubcoder.harness.protocol.Reply;
import dev.stubcoder.harness.protocol.Request;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The faults and the basic blocks of one source file, whether or not any test comes to them. */
public final class CodeMap {
    static final String LAMBDA = "lambda$";

    /** By a class file's content. Instrumenting it again would register its sites again. */
    private static final Map<ByteBuffer, Reply.Surveyed> KNOWN = new HashMap<>();

    private final List<Reply.Block> blocks = new ArrayList<>();
    private final List<List<Object>> methods = new ArrayList<>();
    private final Map<String, List<Object>> lambdas = new HashMap<>();

    /** Of the file's namesake class and those nested in it, from the first folder that has them. */
    public static Reply.Surveyed survey(Request.Survey request) throws IOException {
        String stem = request.file.substring(0, request.file.lastIndexOf('.'));
        Reply.Surveyed all = new Reply.Surveyed();
        Optional<Path> outermost = request.folders.stream()
                .map(folder -> folder.resolve(stem + ".class"))
                .filter(Files::isRegularFile)
                .findFirst();
        if (outermost.isPresent()) {
            for (Path file : withNestedClasses(outermost.get())) {
                Reply.Surveyed own = KNOWN.computeIfAbsent(ByteBuffer.wrap(Files.readAllBytes(file)), CodeMap::of);
                all.faults.addAll(own.faults);
                all.blocks.addAll(own.blocks);
            }
        }
        return all;
    }

    private static List<Path> withNestedClasses(Path outermost) throws IOException {
        String prefix = outermost.getFileName().toString().replace(".class", "$");
        try (Stream<Path> files = Files.list(outermost.getParent())) {
            return files.filter(file -> file.equals(outermost)
                            || file.getFileName().toString().startsWith(prefix))
                    .filter(file -> file.toString().endsWith(".class"))
                    .sorted()
                    .collect(Collectors.toList());
        }
    }

    private static Reply.Surveyed of(ByteBuffer bytes) {
        CodeMap map = new CodeMap();
        Reply.Surveyed surveyed = new Reply.Surveyed();
        if (Instrumenter.instrument(bytes.array(), false, map) != null) {
            surveyed.blocks.addAll(map.blocks);
            map.methods.forEach(sequence -> map.flatten(sequence, surveyed.faults));
        }
        return surveyed;
    }

    void clear() {
        blocks.clear();
        methods.clear();
        lambdas.clear();
    }

    /** Its first block is its entry. */
    void addMethod(String name, List<Reply.Block> own, List<Object> sequence) {
        own.get(0).startsLambda = name.startsWith(LAMBDA);
        blocks.addAll(own);
        if (name.startsWith(LAMBDA)) {
            lambdas.put(name, sequence);
        } else {
            methods.add(sequence);
        }
    }

    /** A lambda's faults stand where it is written, so that the order is the source's. */
    private void flatten(List<Object> sequence, List<Reply.Site> faults) {
        for (Object each : sequence) {
            if (each instanceof FaultSite) {
                FaultSite site = (FaultSite) each;
                faults.add(new Reply.Site(site.id, site.kind, site.place.line, site.token, site.becomes));
            } else {
                flatten(lambdas.getOrDefault(each, List.of()), faults);
            }
        }
    }
}
