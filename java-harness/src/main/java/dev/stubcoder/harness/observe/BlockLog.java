package dev.stubcoder.harness.observe;

import dev.stubcoder.harness.instrument.ProbeSite;
import dev.stubcoder.harness.protocol.Detail;
import dev.stubcoder.harness.protocol.Observation;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The basic blocks that one run reached, and the constants that their code mentions. */
final class BlockLog {
    private static final int MAX_CONSTANTS = 400;

    private final BitSet blocks = new BitSet();

    /** Unsynchronised, for speed: a block that it misses is only added again. */
    boolean has(int index) {
        return blocks.get(index);
    }

    synchronized void add(int index) {
        blocks.set(index);
    }

    IntStream indexes() {
        return copy().stream();
    }

    void report(Observation observation, TestContext context, Detail detail) {
        BitSet reached = copy();
        List<Integer> coverage = sites(reached)
                .filter(block -> !block.isInTest())
                .map(block -> block.id)
                .collect(Collectors.toList());
        observation.coverage = coverage;
        observation.caught = sites(reached).filter(ProbeSite::startsCatchClause).count();
        if (detail != Detail.BRIEF) {
            reached.andNot(detail == Detail.FULL ? new BitSet() : context.reportedBlocks);
            context.reportedBlocks.or(reached);
            observation.constants = sites(reached)
                    .flatMap(block -> block.values.stream())
                    .map(context::constant)
                    .filter(Objects::nonNull)
                    .distinct()
                    .limit(MAX_CONSTANTS)
                    .collect(Collectors.toList());
        }
    }

    private synchronized BitSet copy() {
        return (BitSet) blocks.clone();
    }

    /** In the order of their ids, which is the same in every JVM. */
    private static Stream<ProbeSite> sites(BitSet indices) {
        return indices.stream().mapToObj(ProbeSite::at).sorted(Comparator.comparingInt(block -> block.id));
    }
}
