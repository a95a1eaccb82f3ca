package io.undercount.epi.stats;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.statistics.distribution.NormalDistribution;

/** Efron's (1987) bias-corrected and accelerated bootstrap interval, for a mean. */
public final class BcaBootstrap {
    private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);

    private BcaBootstrap() {}

    /** Needs at least one value. If all are equal, the interval has no width. */
    public static Estimate mean(double[] values, int draws, UniformRandomProvider random) {
        double mean = Samples.mean(values);
        double[] means = new double[draws];
        int below = 0;
        for (int draw = 0; draw < draws; draw++) {
            double sum = 0;
            for (int i = 0; i < values.length; i++) {
                sum += values[random.nextInt(values.length)];
            }
            means[draw] = sum / values.length;
            below += means[draw] < mean ? 1 : 0;
        }
        if (below == 0 || below == draws) {
            return new Estimate(mean, mean, mean);
        }
        double bias = NORMAL.inverseCumulativeProbability((double) below / draws);
        double acceleration = acceleration(values, mean);
        return new Estimate(
                mean,
                Samples.quantile(means, adjusted(0.025, bias, acceleration)),
                Samples.quantile(means, adjusted(0.975, bias, acceleration)));
    }

    /** For a mean, the jackknife's influence values are the deviations themselves. */
    private static double acceleration(double[] values, double mean) {
        double squares = 0;
        double cubes = 0;
        for (double value : values) {
            double deviation = value - mean;
            squares += deviation * deviation;
            cubes += deviation * deviation * deviation;
        }
        return squares == 0 ? 0 : cubes / (6 * squares * Math.sqrt(squares));
    }

    private static double adjusted(double probability, double bias, double acceleration) {
        double z = bias + NORMAL.inverseCumulativeProbability(probability);
        return NORMAL.cumulativeProbability(bias + z / (1 - acceleration * z));
    }
}
