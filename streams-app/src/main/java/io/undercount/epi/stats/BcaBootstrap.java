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
            means[draw] = sumOfResample(values, random) / values.length;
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

    /** Each random number picks three values, by 21 bits each. For a few hundred values that is fair to 1 in 10,000. */
    private static double sumOfResample(double[] values, UniformRandomProvider random) {
        double sum = 0;
        int left = values.length;
        for (; left >= 3; left -= 3) {
            long bits = random.nextLong();
            sum += pick(values, bits) + pick(values, bits >>> 21) + pick(values, bits >>> 42);
        }
        for (; left > 0; left--) {
            sum += pick(values, random.nextLong());
        }
        return sum;
    }

    private static double pick(double[] values, long bits) {
        return values[(int) (((bits & 0x1FFFFF) * values.length) >>> 21)];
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
