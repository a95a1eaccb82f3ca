package io.undercount.analysis.internal.hierarchy;

import io.undercount.analysis.daily.DailySeries;
import io.undercount.avro.DateBasis;
import io.undercount.epi.sentinel.Days;
import io.undercount.epi.stats.Samples;

/** Adds up what is known of some regions' series one at a time, so that thousands need not be held at once. */
final class SumOfRegions {
    /** A region that has been silent for longer no longer keeps its parent's days provisional. */
    private static final int LONGEST_WAIT_DAYS = 28;

    private final int first;
    private final int last;
    private final double[] stated;
    private final double[] cases;
    private final double[] deaths;
    private final double[] delays;
    private final double[] missing;
    private boolean anyDeaths;
    private boolean lineLists = true;
    private int completeThrough = Integer.MAX_VALUE;
    private double mostCases = Double.NEGATIVE_INFINITY;
    private DateBasis basis = DateBasis.report;

    /** From the first day of any region to the last. */
    SumOfRegions(int first, int last) {
        this.first = first;
        this.last = last;
        missing = new double[last - first + 1];
        stated = Samples.unknown(missing.length);
        cases = stated.clone();
        deaths = stated.clone();
        delays = stated.clone();
    }

    /** A region that has yet to begin adds zero, but cannot make a day known that all the others lack. */
    void add(DailySeries region) {
        DailySeries part = region.extendedTo(last);
        Days below = part.childrenMissing();
        for (int day = part.first(); day <= last; day++) {
            int i = day - first;
            stated[i] = plus(stated[i], part.stated().at(day));
            cases[i] = plus(cases[i], part.cases().at(day));
            deaths[i] = plus(deaths[i], part.deaths().at(day));
            double delay = part.delays().at(day);
            delays[i] = Double.isNaN(delays[i]) || delay > delays[i] ? delay : delays[i];
            missing[i] += Math.max(
                    plus(0, below == null ? 0 : below.at(day)),
                    Double.isNaN(part.cases().at(day)) ? 1 : 0);
        }
        anyDeaths |= part.deaths().values().length > 0;
        lineLists &= part.lineList();
        if (part.last() >= last - LONGEST_WAIT_DAYS) {
            completeThrough = Math.min(completeThrough, part.completeThrough());
        }
        double total = Samples.sum(part.cases().values());
        if (total > mostCases) {
            mostCases = total;
            basis = part.basis();
        }
    }

    private static double plus(double sum, double count) {
        return Double.isNaN(sum) ? count : sum + (Double.isNaN(count) ? 0 : count);
    }

    /** Needs a region. */
    DailySeries sum() {
        return new DailySeries(
                new Days(first, stated),
                new Days(first, cases),
                new Days(first, anyDeaths ? deaths : new double[0]),
                new Days(first, delays),
                new Days(first, missing),
                completeThrough,
                basis,
                lineLists);
    }
}
