package io.undercount.analysis.internal.methods.undercounts;

import static java.util.Objects.requireNonNull;

import io.undercount.analysis.internal.engine.Changes;
import io.undercount.analysis.internal.engine.Checkpoints;
import io.undercount.analysis.internal.engine.SubjectState;
import io.undercount.analysis.internal.totals.BreakdownSum;
import io.undercount.analysis.internal.totals.Breakdowns;
import io.undercount.analysis.internal.totals.TotalsInput;
import io.undercount.avro.Outcome;
import io.undercount.schemas.Keys;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;

/** One series of a parent's totals. A child's old block is taken out of the sum and its new one added, whatever its siblings. */
record ChildSums(SubjectState state, Outcome outcome, String ageGroup, Checkpoints checkpoints) {
    private static final String BLOCKS = "blocks";

    static String prefix(Outcome outcome, String ageGroup) {
        return Keys.prefix(TotalsInput.CHILD, outcome, ageGroup);
    }

    /** Ask once in each analysis in which a child has changed. {@code own} is of the region's summed series. */
    Breakdowns total(Breakdowns own) {
        Optional<List<Integer>> known = checkpoints.get(BLOCKS).map(in -> in.list(in::integer));
        Optional<SortedMap<String, Changes.Replacement>> changes =
                known.flatMap(unused -> state.changes().contributions(prefix(outcome, ageGroup)));
        SortedMap<Integer, BreakdownSum> sums = new TreeMap<>();
        Set<Integer> changed = new HashSet<>();
        BiConsumer<String, Changes.Replacement> replace = (name, change) -> {
            int block = Integer.parseInt(name.substring(name.lastIndexOf('/') + 1));
            BreakdownSum sum = sums.computeIfAbsent(block, unused -> new BreakdownSum());
            sum.add(Breakdowns.fromBytes(change.before()), -1);
            sum.add(Breakdowns.fromBytes(change.after()), 1);
            changed.add(block);
        };
        if (changes.isPresent()) {
            known.orElseThrow()
                    .forEach(block -> sums.put(
                            block, BreakdownSum.unpack(checkpoints.get(block).orElseThrow())));
            changes.get().forEach(replace);
        } else {
            state.contributions().scan(prefix(outcome, ageGroup), (name, bytes) -> {
                replace.accept(name, new Changes.Replacement(null, bytes));
                return true;
            });
        }
        changed.forEach(block -> checkpoints.put(block, requireNonNull(sums.get(block))::packInto));
        if (changes.isEmpty() || !changed.isEmpty()) {
            checkpoints.put(BLOCKS, out -> out.list(sums.keySet(), block -> out.number(block)));
        }
        Map<Integer, Breakdowns> ownBlocks = own.blocks();
        return Breakdowns.joined(sums.entrySet().stream()
                .map(sum -> sum.getValue().total(ownBlocks.getOrDefault(sum.getKey(), new Breakdowns()))));
    }
}
