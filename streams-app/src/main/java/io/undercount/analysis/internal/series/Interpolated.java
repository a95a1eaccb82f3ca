package io.undercount.analysis.internal.series;

import io.undercount.epi.stats.RootScale;
import io.undercount.epi.stats.internal.ErrorBudget;
import io.undercount.epi.stats.internal.ErrorSource;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A week that has no count, or in which nobody reported, between the nearest weeks that have one.
 *
 * @param after -1 if there is none yet
 */
public record Interpolated(WeeklySeries series, int week, int before, int after) {
    /** A longer run of such weeks is not estimated. */
    public static final int LONGEST_GAP = 26;

    /** The arm of a count's interval, as a share of it, one week from a count that is known. It grows as a random walk does. */
    public static final double WEEKLY_DRIFT = 0.2;

    /** The share for all causes. */
    public static final IntToDoubleFunction ALL = week -> 1;

    private static final double Z_95 = 1.96;

    /** Added to two counts, so that chance in small ones does not pass for a steep change. */
    private static final double FEW = 10;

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
        return Optional.of(new Interpolated(series, week, before, after));
    }

    private double toAfter() {
        return after < 0 ? 0 : (week - before) / (double) (after - before);
    }

    /** Of the week before or the week after. A share that is not known after the gap is that before it. */
    private double whole(int other, IntToDoubleFunction share) {
        int known = other < 0 ? before : other;
        double part =
                Double.isNaN(share.applyAsDouble(known)) ? share.applyAsDouble(before) : share.applyAsDouble(known);
        return part * series.completed()[known] / series.completeness().reportedShare(known);
    }

    /** The whole count of those who make a share of each week's total. */
    public double count(IntToDoubleFunction share) {
        return (1 - toAfter()) * whole(before, share) + toAfter() * whole(after, share);
    }

    /** Of that count. It drifts at least as fast as it has changed across the gap. */
    public ErrorBudget error(IntToDoubleFunction share) {
        double count = count(share);
        double change = Math.abs(Math.log((whole(after, share) + FEW) / (whole(before, share) + FEW)));
        double weekly = after < 0 ? WEEKLY_DRIFT : Math.max(WEEKLY_DRIFT, change / (after - before));
        double drift = Math.exp(weekly * Math.sqrt((week - before) * (1 - toAfter())));
        return new ErrorBudget()
                .add(ErrorSource.SEASON, count * (1 - 1 / drift), count * (drift - 1))
                .add(
                        ErrorSource.SAMPLING,
                        RootScale.around(count, Z_95 * Math.sqrt(2 * RootScale.POISSON_VARIANCE)),
                        1);
    }
}
