package io.undercount.epi.nowcast.internal;

import io.undercount.epi.stats.Estimate;
import io.undercount.epi.stats.RootScale;

/** Estimates a region's missing weeks: it is taken to have moved as the other regions have, since its last known ones. */
public final class MissingRegions {
    /** An estimate rests on so many of the region's own weeks. */
    public static final int REFERENCE_WEEKS = 3;

    /** By about this share a region departs from the others in a week, on the log scale. */
    private static final double DRIFT = 0.2;

    private static final int LONGEST_DRIFT = 13;
    private static final double Z_95 = 1.96;

    private MissingRegions() {}

    /**
     * The log of the change from one week to the next, in the sums of the regions that have both. No region's coming or
     * going moves a chain of these.
     */
    public static double change(double earlier, double later) {
        return Math.log((later + 1) / (earlier + 1));
    }

    /**
     * What a region would have reported in a week that it lacks.
     *
     * @param cases the region's in its reference weeks
     * @param relative the other regions' count in those weeks, over theirs in the missing one
     * @param distance the weeks to its nearest known one
     */
    public static Estimate estimate(double cases, double relative, int distance) {
        double count = cases / relative;
        double spread = Math.exp(Z_95 * DRIFT * Math.sqrt(Math.min(distance, LONGEST_DRIFT)));
        Estimate chance = RootScale.around(count, Z_95 * Math.sqrt(1 + 1 / relative) / 2);
        return chance.plus(new Estimate(0, count / spread - count, count * spread - count));
    }
}
