package io.undercount.epi.forecast.internal;

import io.undercount.epi.stats.Samples;
import java.util.Arrays;
import java.util.BitSet;

/**
 * A series as it is forecast: its weeks up to its last count, as if the source had always been as it is now.
 *
 * @param last the last week, counted from the one that holds 1 January 1970
 * @param counts with nowcasts in their places, and NaN where there is none
 * @param unusual the weeks, such as a pandemic's, that say nothing of what other years bring
 */
@SuppressWarnings("ArrayRecordComponent")
public record WeeklyCounts(int last, double[] counts, BitSet unusual) {
    private static final int QUARTER = 13;

    int first() {
        return last - counts.length + 1;
    }

    /** The last week of the latest quarter that has been over for a quarter, and so is seldom revised. */
    public static int closedAt(int week) {
        return Math.floorDiv(week, QUARTER) * QUARTER - QUARTER;
    }

    /** It may have no weeks. */
    public WeeklyCounts upTo(int week) {
        int size = Math.max(0, Math.min(counts.length, week - first() + 1));
        return new WeeklyCounts(Math.min(last, week), Arrays.copyOf(counts, size), unusual.get(0, size));
    }

    /** It may have no weeks. */
    public WeeklyCounts between(int from, int to) {
        WeeklyCounts head = upTo(to);
        int size = head.counts.length;
        int skipped = Math.max(0, Math.min(size, from - first()));
        return new WeeklyCounts(head.last, Arrays.copyOfRange(head.counts, skipped, size), unusual.get(skipped, size));
    }

    /** With one more week. */
    public WeeklyCounts plus(double count) {
        double[] longer = Arrays.copyOf(counts, counts.length + 1);
        longer[counts.length] = count;
        return new WeeklyCounts(last + 1, longer, unusual);
    }

    /** A high count of its closed weeks, by which series of any size become alike. Only a surge beyond all of them moves it. */
    double scale() {
        double[] closed = Samples.known(upTo(closedAt(last)).counts);
        double most = Arrays.stream(Samples.known(counts)).max().orElse(0);
        return 1
                + Math.max(
                        closed.length == 0 ? 0 : Samples.quantile(closed, 0.95),
                        Math.scalb(1.0, Math.getExponent(most) - 1));
    }
}
