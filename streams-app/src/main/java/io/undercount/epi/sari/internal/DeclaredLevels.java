package io.undercount.epi.sari.internal;

import io.undercount.epi.sari.LevelChange;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Applies the changes of level that an agency has declared. One without a factor is learnt from its first 13 usable weeks. */
final class DeclaredLevels {
    /** An agency that declares a change has said where the level changed, so none is looked for this long before. */
    private static final int OVERRULED_WEEKS = 2 * History.YEAR;

    private final History history;
    private final NavigableMap<Integer, Double> factors = new TreeMap<>();
    private @Nullable Expectation before;
    private double observed;
    private double expected;
    private double applied = 1;
    private int learntWeeks;
    private int lastLearnt;

    DeclaredLevels(History history, List<LevelChange> changes) {
        this.history = history;
        changes.forEach(change -> factors.put(change.week(), change.factor()));
    }

    boolean startsIn(int week) {
        return factors.containsKey(week);
    }

    boolean comesSoonAfter(int week) {
        Integer next = factors.higherKey(week);
        return next != null && next - week <= OVERRULED_WEEKS;
    }

    /** Rescales the history as far as this week calls for, and returns the factor by which it did. */
    double apply(int week, @Nullable Expectation expectation) {
        Integer start = factors.floorKey(week);
        if (start == null || start < 0) {
            return 1;
        }
        double factor = factors.getOrDefault(start, 1.0);
        if (!Double.isNaN(factor)) {
            if (week == start) {
                history.multiplyBefore(start, factor);
            }
            return week == start ? factor : 1;
        }
        if (week == start) {
            before = expectation;
            observed = 0;
            expected = 0;
            applied = 1;
            learntWeeks = 0;
        }
        return learn(start, week);
    }

    private double learn(int start, int week) {
        if (learntWeeks == History.QUARTER) {
            return 1;
        }
        if (before == null) {
            // There is no old level to compare with.
            history.forgetBefore(start);
            return 1;
        }
        if (!history.isUsable(week)) {
            return 1;
        }
        learntWeeks++;
        lastLearnt = week;
        observed += history.root(week);
        expected += before.root(week);
        double further = Math.pow(observed / expected, 2) / applied;
        history.rescaleBefore(start, further);
        applied *= further;
        return further;
    }

    /** Whether a factor is being learnt, which takes a week's own count. Such a week can be no checkpoint. */
    boolean isInProgress(int week) {
        Map.Entry<Integer, Double> change = factors.floorEntry(week);
        return change != null
                && change.getValue().isNaN()
                && before != null
                && (learntWeeks < History.QUARTER || lastLearnt == week);
    }

    void save(FoldState state) {
        state.put(learntWeeks);
    }

    void restore(FoldState state) {
        learntWeeks = state.integer();
    }
}
