package io.undercount.epi.sari;

import io.undercount.epi.stats.Samples;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Follows declared changes of level through a series, week by week, never looking ahead. */
final class Levels {
    private static final int LEARNING_WEEKS = 13;

    private final List<LevelChange> changes;
    private final double[] observed;
    private final double[] expected;

    Levels(List<LevelChange> changes, int weeks) {
        this.changes = changes.stream()
                .sorted(Comparator.comparingInt(LevelChange::week))
                .toList();
        observed = Samples.unknown(weeks);
        expected = Samples.unknown(weeks);
    }

    /** A week's level over the series' first, given its count and what would be expected at that first level. */
    double at(int week, double count, double expectedAtFirstLevel) {
        boolean known = !Double.isNaN(count + expectedAtFirstLevel);
        observed[week] = known ? count : Double.NaN;
        expected[week] = known ? expectedAtFirstLevel : Double.NaN;
        double level = 1;
        for (int i = 0; i < changes.size() && changes.get(i).week() <= week; i++) {
            LevelChange change = changes.get(i);
            int next = i + 1 < changes.size() ? changes.get(i + 1).week() : Integer.MAX_VALUE;
            int end = Math.min(next, Math.min(week + 1, change.week() + LEARNING_WEEKS));
            level = Double.isNaN(change.factor()) ? learnt(change.week(), end) : level * change.factor();
        }
        return level;
    }

    private double learnt(int from, int to) {
        ToDoubleFunction<double[]> sum =
                values -> 1 + Samples.sum(Arrays.copyOfRange(values, Math.max(0, from), Math.max(0, to)));
        return sum.applyAsDouble(observed) / sum.applyAsDouble(expected);
    }
}
