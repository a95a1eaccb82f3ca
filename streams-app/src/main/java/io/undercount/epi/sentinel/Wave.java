package io.undercount.epi.sentinel;

import io.undercount.epi.stats.Samples;
import java.util.Arrays;
import java.util.stream.IntStream;

/** One feed's infections in a window of days, with the noise of the counts that they come from. */
public final class Wave {
    /** The median of a chi-squared variable with one degree of freedom. */
    private static final double MEDIAN_OF_SQUARED_NORMAL = 0.4549;

    final double[] infections;
    private final double[] counts;
    private final IncubationPeriod incubation;
    private final double dispersion;

    /** The window includes both {@code from} and {@code to}. */
    public Wave(Days infections, Days confirmed, IncubationPeriod incubation, int from, int to) {
        this.infections = infections.slice(from, to);
        this.incubation = incubation;
        counts = confirmed.slice(from, to + incubation.longest());
        dispersion = dispersion(counts);
    }

    /**
     * How many times the Poisson variance the counts have, from each day's distance to the mean of its neighbours. The
     * median keeps one dump from passing for noise.
     */
    private static double dispersion(double[] counts) {
        double[] ratios = Samples.unknown(counts.length);
        for (int day = 1; day + 1 < counts.length; day++) {
            double level = (counts[day - 1] + counts[day] + counts[day + 1]) / 3;
            double distance = counts[day] - (counts[day - 1] + counts[day + 1]) / 2;
            if (level >= 1) {
                ratios[day] = distance * distance / (1.5 * level);
            }
        }
        double[] known = Samples.known(ratios);
        return known.length < 5 ? 1 : Math.max(1, Samples.quantile(known, 0.5) / MEDIAN_OF_SQUARED_NORMAL);
    }

    public double total() {
        return Samples.sum(infections);
    }

    /** The number of independent cases that would be as informative. */
    double effectiveCases() {
        return total() / dispersion;
    }

    /** Whether it is below a quarter of its peak at both ends of the window, and on both sides of any gap. */
    public boolean isWhole() {
        double peak = Arrays.stream(Samples.known(infections)).max().orElse(0);
        return peak > 0
                && IntStream.range(0, infections.length)
                        .filter(day -> day == 0
                                || day == infections.length - 1
                                || Double.isNaN(infections[day - 1] + infections[day + 1]))
                        .noneMatch(day -> infections[day] >= peak / 4);
    }

    /** Whether it rises and then falls, by more than noise. Without such a turn, every lag fits about as well. */
    boolean turns() {
        double[] known = Samples.known(infections);
        double[] lowestAfter = known.clone();
        for (int day = known.length - 2; day >= 0; day--) {
            lowestAfter[day] = Math.min(known[day], lowestAfter[day + 1]);
        }
        double lowestBefore = Double.POSITIVE_INFINITY;
        for (int day = 0; day < known.length; day++) {
            lowestBefore = Math.min(lowestBefore, known[day]);
            if (standsAbove(known[day], lowestBefore, 0.3, 3.5) && standsAbove(known[day], lowestAfter[day], 0.15, 3)) {
                return true;
            }
        }
        return false;
    }

    private boolean standsAbove(double peak, double trough, double share, double deviations) {
        double noise = Math.sqrt(dispersion * incubation.smoothing() * (peak + trough));
        return peak - trough > Math.max(share * peak, deviations * noise);
    }

    /** The variance that the counts' noise gives to Σ weight(t) × infections(t). */
    double varianceOf(double[] weights) {
        double variance = 0;
        for (int day = 0; day < counts.length; day++) {
            if (counts[day] > 0) {
                double effect = 0;
                for (int t = Math.max(0, day - incubation.longest()); t < Math.min(day, weights.length); t++) {
                    effect += incubation.chance(day - t) * weights[t];
                }
                variance += effect * effect * counts[day];
            }
        }
        return dispersion * variance;
    }
}
