package io.undercount.epi.stats;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.statistics.distribution.BinomialDistribution;
import org.apache.commons.statistics.distribution.PoissonDistribution;

/** Random counts, including the degenerate cases that the distributions refuse. */
public final class Draws {
    private Draws() {}

    public static int poisson(double mean, UniformRandomProvider random) {
        return mean <= 0
                ? 0
                : PoissonDistribution.of(mean).createSampler(random).sample();
    }

    public static int binomial(int trials, double probability, UniformRandomProvider random) {
        return BinomialDistribution.of(trials, probability)
                .createSampler(random)
                .sample();
    }
}
