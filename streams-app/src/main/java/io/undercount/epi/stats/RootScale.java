package io.undercount.epi.stats;

/** Anscombe's (1948) square-root scale, on which Poisson counts of any size have a standard deviation of one half. */
public final class RootScale {
    public static final double POISSON_VARIANCE = 0.25;

    private static final double OFFSET = 3.0 / 8;

    private RootScale() {}

    public static double of(double count) {
        return Math.sqrt(Math.max(0, count) + OFFSET);
    }

    /** Never negative. */
    public static double count(double root) {
        return Math.max(0, Math.copySign(root * root, root) - OFFSET);
    }

    /** A count with the interval that lies {@code arm} to each side of it on this scale. */
    public static Estimate around(double count, double arm) {
        return new Estimate(count, count(of(count) - arm), count(of(count) + arm));
    }
}
