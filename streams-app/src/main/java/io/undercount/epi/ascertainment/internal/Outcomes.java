package io.undercount.epi.ascertainment.internal;

import io.undercount.epi.stats.Estimate;
import io.undercount.epi.stats.Samples;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.GammaDistribution;

/** The cases whose outcome is known and the deaths, over the days that have both. Days are counted from the first. */
public final class Outcomes {
    private final double[] cases;
    private final double[] deaths;
    private final double[] days;

    /** The sums over some days. */
    public record Sums(double cases, double deaths, double days) {
        /** Ascertainment, but for the factor of the fatality. */
        public double casesForEachDeath() {
            return cases / deaths;
        }

        /**
         * The share of infections that is reported (Russell et al. 2020), before it is held to 1. Needs a death. The
         * interval joins the fatality's range and Poisson's error on the log scale.
         */
        public Estimate ascertainment(Estimate fatality) {
            double share = fatality.value() * casesForEachDeath();
            double fewest = GammaDistribution.of(deaths + 0.5, 1).inverseCumulativeProbability(0.025);
            double most = GammaDistribution.of(deaths + 0.5, 1).inverseCumulativeProbability(0.975);
            return new Estimate(
                    share,
                    share / Math.exp(Math.hypot(Math.log(fatality.value() / fatality.low()), Math.log(most / deaths))),
                    share
                            * Math.exp(Math.hypot(
                                    Math.log(fatality.high() / fatality.value()), Math.log(deaths / fewest))));
        }
    }

    /** Unknown days are NaN. */
    public Outcomes(double[] dailyCases, double[] dailyDeaths, DelayToDeath delay) {
        double[] outcomes = delay.knownOutcomes(dailyCases);
        Function<IntToDoubleFunction, double[]> running = value -> Samples.runningSums(IntStream.range(
                        0, outcomes.length)
                .mapToDouble(day -> Double.isNaN(outcomes[day] + dailyDeaths[day]) ? 0 : value.applyAsDouble(day))
                .toArray());
        cases = running.apply(day -> outcomes[day]);
        deaths = running.apply(day -> dailyDeaths[day]);
        days = running.apply(day -> 1);
    }

    /** Both days are included, and may lie before the first. */
    public Sums between(int from, int to) {
        return new Sums(between(cases, from, to), between(deaths, from, to), between(days, from, to));
    }

    /** The same for any running sums. */
    public static double between(double[] running, int from, int to) {
        return (to < 0 ? 0 : running[to]) - (from <= 0 ? 0 : running[from - 1]);
    }
}
