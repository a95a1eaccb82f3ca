package io.undercount.analysis.internal.methods.sari;

import static java.util.Objects.requireNonNullElseGet;

import io.undercount.analysis.internal.engine.Checkpoints;
import io.undercount.epi.sari.internal.MonitorCheckpoints;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;

/** The monitor's checkpoints of one series. */
final class QuarterCheckpoints implements MonitorCheckpoints {
    private final Checkpoints checkpoints;
    private final BitSet weeks;
    private final Map<Integer, double[]> added = new HashMap<>();

    /** {@code weeks} are those that still hold. The new ones are added to it. */
    QuarterCheckpoints(Checkpoints checkpoints, BitSet weeks) {
        this.checkpoints = checkpoints;
        this.weeks = weeks;
    }

    @Override
    public int latestUpTo(int week) {
        return weeks.previousSetBit(week);
    }

    @Override
    public double[] get(int week) {
        return requireNonNullElseGet(
                added.get(week), () -> checkpoints.get(week).orElseThrow().reals());
    }

    @Override
    public void put(int week, Supplier<double[]> state) {
        checkpoints.put(week, out -> {
            out.reals(added.computeIfAbsent(week, unused -> state.get()));
            weeks.set(week);
        });
    }
}
