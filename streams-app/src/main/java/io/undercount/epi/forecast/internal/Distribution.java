package io.undercount.epi.forecast.internal;

import io.undercount.epi.stats.Estimate;
import io.undercount.epi.stats.Samples;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.TDistribution;

/** A week's count, by its quantiles at the levels that forecast hubs ask for. */
public final class Distribution {
    public static final List<String> LEVELS = List.of(
            "0.01 0.025 0.05 0.1 0.15 0.2 0.25 0.3 0.35 0.4 0.45 0.5 0.55 0.6 0.65 0.7 0.75 0.8 0.85 0.9 0.95 0.975 0.99"
                    .split(" "));

    static final int MEDIAN = LEVELS.indexOf("0.5");
    static final double[] PROBABILITIES =
            LEVELS.stream().mapToDouble(Double::parseDouble).toArray();
    private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);
    static final double[] NORMAL_SCORES = Arrays.stream(PROBABILITIES)
            .map(NORMAL::inverseCumulativeProbability)
            .toArray();

    /** The quantiles of Student's t with four degrees of freedom. */
    static final double[] HEAVY_SCORES = Arrays.stream(PROBABILITIES)
            .map(TDistribution.of(4)::inverseCumulativeProbability)
            .toArray();

    private final double[] quantiles = new double[LEVELS.size()];

    /** From the quantile at each place in {@link #LEVELS}. It keeps them in order, and at zero or above. */
    public Distribution(IntToDoubleFunction quantile) {
        for (int level = 0; level < quantiles.length; level++) {
            quantiles[level] = Math.max(level == 0 ? 0 : quantiles[level - 1], quantile.applyAsDouble(level));
        }
    }

    /** It keeps the 95% interval. Most revisions are small and a few are large, so its middle is narrower than a normal one's. */
    public static Distribution of(Estimate count) {
        return new Distribution(level -> count.value()
                + armsAt(level) * (level < MEDIAN ? count.value() - count.low() : count.high() - count.value()));
    }

    /** How far a level is from the median, in arms of the 95% interval. */
    static double armsAt(int level) {
        return HEAVY_SCORES[level] / HEAVY_SCORES[LEVELS.size() - 2];
    }

    /** The flat baseline of the hubs: the count stays, and may change either way as it has before over as many weeks. */
    public static Distribution flat(double count, double[] changes) {
        double[] sizes = Arrays.stream(changes).map(Math::abs).toArray();
        return new Distribution(level ->
                count + Math.signum(level - MEDIAN) * Samples.quantile(sizes, Math.abs(2 * PROBABILITIES[level] - 1)));
    }

    public double at(int place) {
        return quantiles[place];
    }

    public double at(String level) {
        return quantiles[LEVELS.indexOf(level)];
    }

    public double median() {
        return quantiles[MEDIAN];
    }

    public Distribution times(double factor) {
        return new Distribution(level -> factor * quantiles[level]);
    }

    public Distribution atLeast(double count) {
        return new Distribution(level -> Math.max(count, quantiles[level]));
    }

    /** Of a part of a whole. */
    public Distribution atMost(Distribution whole) {
        return new Distribution(level -> Math.min(quantiles[level], whole.quantiles[level]));
    }

    /** The weighted interval score of Bracher et al. (2021). Lower is better. */
    public double score(double truth) {
        return 2
                * IntStream.range(0, quantiles.length)
                        .mapToDouble(level -> (quantiles[level] - truth)
                                * ((truth <= quantiles[level] ? 1 : 0) - PROBABILITIES[level]))
                        .average()
                        .orElseThrow();
    }

    /** The chance that it is above an earlier week's, where a tie counts half. This week carries on most of the other's error. */
    public double chanceAbove(Distribution earlier) {
        double gap = root("0.5") - earlier.root("0.5");
        double own = variance();
        double other = earlier.variance();
        double variance = Math.max(Math.abs(own - other), Math.min(own, other) / 2);
        return variance > 0 ? NORMAL.cumulativeProbability(gap / Math.sqrt(variance)) : (1 + Math.signum(gap)) / 2;
    }

    private double root(String level) {
        return Math.sqrt(at(level) + 1);
    }

    private double variance() {
        return Math.pow((root("0.9") - root("0.1")) / (2 * NORMAL_SCORES[LEVELS.indexOf("0.9")]), 2);
    }
}
