package io.undercount.epi.stats;

/** Tukey's fences: the quartiles, moved out by a multiple of the distance between them. */
public record Fences(double low, double high) {

    public static Fences of(double[] values, double multiple) {
        double[] quartiles = Samples.quantiles(values, 0.25, 0.75);
        double lower = quartiles[0];
        double upper = quartiles[1];
        return new Fences(lower - multiple * (upper - lower), upper + multiple * (upper - lower));
    }

    public boolean excludes(double value) {
        return value < low || value > high;
    }
}
