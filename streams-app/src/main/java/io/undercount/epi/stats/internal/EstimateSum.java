package io.undercount.epi.stats.internal;

import io.undercount.epi.stats.Estimate;

/**
 * A sum of estimates whose errors are correlated. It is made of sums alone, so weeks and places can be added in any order,
 * and taken out again.
 *
 * @param below the sum of the distances from each value down to the end of its interval
 * @param squaresBelow the sum of their squares
 */
public record EstimateSum(double value, double below, double above, double squaresBelow, double squaresAbove) {
    public static final EstimateSum ZERO = new EstimateSum(0, 0, 0, 0, 0);

    /** The correlation of errors that have nothing in common, and of those that have one cause. */
    public static final double INDEPENDENT = 0;

    public static final double TOGETHER = 1;

    public EstimateSum plus(Estimate part) {
        return plus(part, 1);
    }

    /** With so many parts that are alike. */
    public EstimateSum plus(Estimate part, double times) {
        double down = part.value() - part.low();
        double up = part.high() - part.value();
        return new EstimateSum(
                value + times * part.value(),
                below + times * down,
                above + times * up,
                squaresBelow + times * down * down,
                squaresAbove + times * up * up);
    }

    public EstimateSum plus(EstimateSum other) {
        return new EstimateSum(
                value + other.value,
                below + other.below,
                above + other.above,
                squaresBelow + other.squaresBelow,
                squaresAbove + other.squaresAbove);
    }

    public boolean isZero() {
        return value == 0 && below == 0 && above == 0;
    }

    /** Its error around another value, if the errors of any two parts have this correlation. */
    public Estimate around(double centre, double correlation) {
        return new Estimate(
                centre, centre - arm(below, squaresBelow, correlation), centre + arm(above, squaresAbove, correlation));
    }

    private static double arm(double sum, double squares, double correlation) {
        return Math.sqrt(correlation * sum * sum + (1 - correlation) * squares);
    }
}
