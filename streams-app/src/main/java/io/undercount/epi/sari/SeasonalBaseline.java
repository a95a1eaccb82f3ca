package io.undercount.epi.sari;

/**
 * The seasonal exponential moving average (SEMA): the same week of earlier years, each weighing {@code decay} times the
 * year after it. A missing year drops out, and the weights are renormalised.
 *
 * @param years how far back it looks; there is no baseline until the series is this old
 * @param leastYears how many of those years must be known
 */
public record SeasonalBaseline(int years, double decay, int leastYears) {

    /** The baseline of one week from the weeks before it; NaN if there is none. */
    public double at(WeekAxis axis, double[] counts, int index) {
        if (axis.yearsBefore(index, years) < 0) {
            return Double.NaN;
        }
        double sum = 0;
        double weights = 0;
        double weight = 1;
        int known = 0;
        for (int back = 1; back <= years; back++, weight *= decay) {
            double count = counts[axis.yearsBefore(index, back)];
            if (!Double.isNaN(count)) {
                sum += weight * count;
                weights += weight;
                known++;
            }
        }
        return known < Math.min(leastYears, years) ? Double.NaN : sum / weights;
    }
}
