package io.undercount.epi.stats;

import org.apache.commons.statistics.distribution.NormalDistribution;

/** A quantity and its uncertainty, as a distribution: half of it is normal below the value and half above, each with the spread that puts its 95% interval between {@code low} and {@code high}. */
public record Estimate(double value, double low, double high) {

    private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);

    /** The quantity is below this with a probability from 0 to 1. Where it cannot be negative, the caller must see to that. */
    public double quantile(double probability) {
        double arms = NORMAL.inverseCumulativeProbability(probability) / NORMAL.inverseCumulativeProbability(0.975);
        double arm = arms < 0 ? value - low : high - value;
        return arm == 0 ? value : value + arms * arm;
    }

    public Estimate negated() {
        return new Estimate(-value, -high, -low);
    }

    /** The sum of two independent estimates. */
    public Estimate plus(Estimate other) {
        double sum = value + other.value;
        return new Estimate(
                sum,
                sum - Math.hypot(value - low, other.value - other.low),
                sum + Math.hypot(high - value, other.high - other.value));
    }

    /** The same arms around another value. */
    public Estimate centredOn(double centre) {
        return new Estimate(centre, centre - (value - low), centre + (high - value));
    }

    /** The greater distance from the value to an end. */
    public double longerArm() {
        return Math.max(value - low, high - value);
    }
}
