package io.undercount.epi.sari;

import io.undercount.epi.stats.Estimate;
import io.undercount.epi.stats.RootScale;
import io.undercount.epi.stats.Samples;
import java.util.Arrays;
import org.apache.commons.statistics.distribution.TDistribution;

/**
 * A 95% interval for the novelty of some weeks. On the square-root scale, it takes the spread of observed against
 * baseline in all stretches of that length in the ordinary weeks before, and adds what the baseline would lose or gain if
 * the season were two weeks late.
 */
public final class NoveltyInterval {
    private static final int SEASON_SHIFT = 2;

    /** Longer stretches are too few to show their spread, which is then scaled up as if their weeks erred together. */
    private static final int LONGEST_STRETCH = 26;

    private NoveltyInterval() {}

    /** Each of the weeks must have a total and a baseline, and {@link Seasons#canJudge} must hold for the start. */
    public static Estimate of(Seasons seasons, int start, int[] weeks) {
        double baseline = Arrays.stream(weeks).mapToDouble(seasons::baseline).sum();
        double observed = Arrays.stream(weeks).mapToDouble(seasons::total).sum();
        double ordinary = baseline + weeks.length * Samples.mean(seasons.errorsBefore(start));
        double late = Arrays.stream(weeks)
                .mapToDouble(week -> {
                    double earlier = week < SEASON_SHIFT ? Double.NaN : seasons.baseline(week - SEASON_SHIFT);
                    return Double.isNaN(earlier) ? seasons.baseline(week) : earlier;
                })
                .sum();

        int[] past = seasons.ordinaryWeeksBefore(start);
        int stretch = Math.max(1, Math.min(weeks.length, Math.min(LONGEST_STRETCH, past.length / 3)));
        double variance = variance(seasons, past, stretch) * weeks.length / stretch
                + Math.pow(RootScale.of(baseline) - RootScale.of(late), 2);
        double t = TDistribution.of(Math.max(1, (double) past.length / stretch - 1))
                .inverseCumulativeProbability(0.975);
        Estimate expected = RootScale.around(ordinary, t * Math.sqrt(Math.max(RootScale.POISSON_VARIANCE, variance)));
        return new Estimate(
                observed - ordinary, observed - expected.high(), observed - Math.min(ordinary, expected.low()));
    }

    private static double variance(Seasons seasons, int[] past, int stretch) {
        double[] observed = Samples.trailingMeans(
                Arrays.stream(past).mapToDouble(seasons::total).toArray(), stretch);
        double[] baseline = Samples.trailingMeans(
                Arrays.stream(past).mapToDouble(seasons::baseline).toArray(), stretch);
        double[] gaps = new double[observed.length];
        Arrays.setAll(gaps, i -> RootScale.of(stretch * observed[i]) - RootScale.of(stretch * baseline[i]));
        double mean = Samples.mean(gaps);
        return Samples.mean(
                Arrays.stream(gaps).map(gap -> (gap - mean) * (gap - mean)).toArray());
    }
}
