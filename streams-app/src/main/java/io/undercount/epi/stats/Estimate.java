package io.undercount.epi.stats;

/** A quantity with the ends of its 95% interval. */
public record Estimate(double value, double low, double high) {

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
