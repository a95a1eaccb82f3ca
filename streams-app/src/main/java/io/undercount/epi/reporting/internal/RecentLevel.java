package io.undercount.epi.reporting.internal;

import io.undercount.epi.stats.RootScale;
import io.undercount.epi.stats.Samples;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * Where a series has lately been, against which a sudden drop shows. It needs no season, and so no year of history.
 *
 * @param count the last count, or the median of the last three if that is less; NaN without three
 * @param spread the usual change from one week to the next, on the log scale; NaN while there have been too few
 */
public record RecentLevel(double count, double spread) {
    private static final int WEEKS = 3;
    private static final int YEAR = 52;
    private static final int LEAST_CHANGES = 8;

    /** The ninth decile of the changes' sizes is this many standard deviations. */
    private static final double NINTH_DECILE = 1.645;

    /** The level has a chance error too, of about half a week's. */
    private static final double CHANCE = Math.sqrt(1.5 * RootScale.POISSON_VARIANCE);

    /** From the counts of the year before a week, which are NaN where there is none to go by. */
    public static RecentLevel before(int week, IntToDoubleFunction counts) {
        double[] known = new double[YEAR];
        int size = 0;
        for (int each = week - 1; each >= Math.max(0, week - YEAR); each--) {
            known[size] = counts.applyAsDouble(each);
            size += Double.isNaN(known[size]) ? 0 : 1;
        }
        if (size < WEEKS) {
            return new RecentLevel(Double.NaN, Double.NaN);
        }
        double[] changes = new double[size - 1];
        Arrays.setAll(changes, i -> Math.abs(Math.log((known[i] + 1) / (known[i + 1] + 1))));
        return new RecentLevel(
                Math.min(known[0], Samples.quantile(Arrays.copyOf(known, WEEKS), 0.5)),
                changes.length < LEAST_CHANGES ? Double.NaN : Samples.quantile(changes, 0.9) / NINTH_DECILE);
    }

    /** For a source of another size. */
    public RecentLevel times(double exposure) {
        return new RecentLevel(count * exposure, spread);
    }

    /** By how many standard deviations of Poisson's a count lies below it. */
    public double dropBeyondChance(double other) {
        return (RootScale.of(count) - RootScale.of(other)) / CHANCE;
    }

    /** The same in those of the series' own changes over some weeks, which are never less than Poisson's. */
    public double drop(double other, int weeks) {
        double fall = Math.log((count + 1) / (other + 1));
        return Math.min(dropBeyondChance(other), fall / Math.max(1e-9, spread * Math.sqrt(weeks)));
    }
}
