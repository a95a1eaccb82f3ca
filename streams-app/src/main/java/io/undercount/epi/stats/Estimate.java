package io.undercount.epi.stats;

/** A quantity with the ends of its 95% interval. */
public record Estimate(double value, double low, double high) {

    /** The greater distance from the value to an end. */
    public double longerArm() {
        return Math.max(value - low, high - value);
    }
}
