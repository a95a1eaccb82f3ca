package io.undercount.analysis.internal.series;

import io.undercount.epi.stats.RootScale;
import io.undercount.epi.stats.internal.ErrorBudget;
import io.undercount.epi.stats.internal.ErrorSource;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The whole count of a week that has none, or in which nobody reported, from the weeks around it.
 *
 * @param before the last week before it that has one
 */
public record Interpolated(double count, ErrorBudget error, int before) {
    /** A longer run of such weeks is not estimated. */
    public static final int LONGEST_GAP = 26;

    /** The arm of a count's interval, as a share of it, one week from a count that is known. It grows as a random walk does. */
    public static final double WEEKLY_DRIFT = 0.2;

    private static final double Z_95 = 1.96;

    private static int nearestCount(WeeklySeries series, int week, int step) {
        return IntStream.rangeClosed(1, LONGEST_GAP)
                .map(distance -> week + step * distance)
                .filter(other -> series.has(other) && series.completeness().hasCount(other))
                .findFirst()
                .orElse(-1);
    }

    /** Empty if the nearest counts are too far. */
    public static Optional<Interpolated> of(WeeklySeries series, int week) {
        int before = nearestCount(series, week, -1);
        int after = nearestCount(series, week, 1);
        if (before < 0 || (after < 0 ? Double.isNaN(series.totals()[week]) : after - before > LONGEST_GAP + 1)) {
            return Optional.empty();
        }
        IntToDoubleFunction whole =
                other -> series.completed()[other] / series.completeness().reportedShare(other);
        double toAfter = after < 0 ? 0 : (week - before) / (double) (after - before);
        double count =
                (1 - toAfter) * whole.applyAsDouble(before) + (after < 0 ? 0 : toAfter * whole.applyAsDouble(after));
        double drift = Math.exp(WEEKLY_DRIFT * Math.sqrt((week - before) * (1 - toAfter)));
        ErrorBudget error = new ErrorBudget()
                .add(ErrorSource.SEASON, count * (1 - 1 / drift), count * (drift - 1))
                .add(
                        ErrorSource.SAMPLING,
                        RootScale.around(count, Z_95 * Math.sqrt(2 * RootScale.POISSON_VARIANCE)),
                        1);
        return Optional.of(new Interpolated(count, error, before));
    }
}
