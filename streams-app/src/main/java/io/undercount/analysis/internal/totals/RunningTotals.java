package io.undercount.analysis.internal.totals;

import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Unpacker;
import java.util.Collection;
import java.util.Map;
import java.util.TreeMap;

/** What a series' first breakdowns add up to, by pathogen. Cumulative figures go on from here. */
public final class RunningTotals {
    public static final RunningTotals NONE = new RunningTotals();

    private final Map<String, SumOverTime> sums = new TreeMap<>();

    private RunningTotals() {}

    /** A copy, which may be added to. */
    SumOverTime of(String pathogen) {
        SumOverTime sum = sums.get(pathogen);
        return sum == null ? new SumOverTime() : new SumOverTime(sum);
    }

    /** With the blocks that come next, in order. */
    public RunningTotals plus(Collection<Breakdowns> blocks) {
        RunningTotals next = new RunningTotals();
        sums.keySet().forEach(pathogen -> next.sums.put(pathogen, of(pathogen)));
        blocks.forEach(block -> block.forEach((pathogen, each) ->
                next.sums.computeIfAbsent(pathogen, this::of).add(each, 1)));
        return next;
    }

    public void packInto(Packer out) {
        out.list(sums.entrySet(), each -> each.getValue().packInto(out.text(each.getKey())));
    }

    public static RunningTotals unpack(Unpacker in) {
        RunningTotals totals = new RunningTotals();
        for (int left = in.integer(); left > 0; left--) {
            totals.sums.put(in.text(), new SumOverTime(in));
        }
        return totals;
    }
}
