package io.undercount.analysis.internal.methods.undercounts;

import static java.util.Objects.requireNonNullElseGet;

import io.undercount.analysis.internal.engine.Changes;
import io.undercount.analysis.internal.engine.Checkpoints;
import io.undercount.analysis.internal.engine.SubjectState;
import io.undercount.analysis.internal.totals.BreakdownSum;
import io.undercount.analysis.internal.totals.Breakdowns;
import io.undercount.analysis.internal.totals.TotalsInput;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeSet;

/** One series of a parent's totals. A child's old block is taken out of the sum and its new one added, whatever its siblings. */
final class ChildSums {
    private static final String BLOCKS = "blocks";

    private final Checkpoints checkpoints;
    private final NavigableSet<Integer> blocks = new TreeSet<>();
    private final Map<Integer, BreakdownSum> changed = new HashMap<>();

    /** Make one in each analysis in which a child has changed. The children's contributions have the {@code prefix}. */
    ChildSums(SubjectState state, String prefix, Checkpoints checkpoints) {
        this.checkpoints = checkpoints;
        Optional<List<Integer>> known = checkpoints.get(BLOCKS).map(in -> in.list(in::integer));
        Optional<SortedMap<String, Changes.Replacement>> changes =
                known.flatMap(unused -> state.changes().contributions(prefix));
        if (changes.isPresent()) {
            blocks.addAll(known.orElseThrow());
            changes.get().forEach(this::replace);
        } else {
            state.contributions().scan(prefix, (name, bytes) -> {
                replace(name, new Changes.Replacement(null, bytes));
                return true;
            });
        }
        changed.forEach((block, sum) -> checkpoints.put(block, sum::packInto));
        if (blocks.addAll(changed.keySet()) || changes.isEmpty()) {
            checkpoints.put(BLOCKS, out -> out.list(blocks, block -> out.number(block)));
        }
    }

    private void replace(String name, Changes.Replacement change) {
        BreakdownSum sum = changed.computeIfAbsent(
                TotalsInput.blockOf(name), block -> blocks.contains(block) ? kept(block) : new BreakdownSum());
        sum.add(Breakdowns.fromBytes(change.before()), -1);
        sum.add(Breakdowns.fromBytes(change.after()), 1);
    }

    private BreakdownSum kept(int block) {
        return BreakdownSum.unpack(checkpoints.get(block).orElseThrow());
    }

    /** From a block on. {@code own} is of the region's summed series. */
    Breakdowns total(int firstBlock, Breakdowns own) {
        Map<Integer, Breakdowns> ownBlocks = own.blocks();
        return Breakdowns.joined(blocks.tailSet(firstBlock).stream()
                .map(block -> requireNonNullElseGet(changed.get(block), () -> kept(block))
                        .total(ownBlocks.getOrDefault(block, new Breakdowns()))));
    }
}
