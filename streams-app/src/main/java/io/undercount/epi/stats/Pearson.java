package io.undercount.epi.stats;

/** Pearson's correlation. */
public final class Pearson {
    private Pearson() {}

    /** The moments of the pairs in which both values are known. The squares and products are of deviations. */
    public record Moments(int pairs, double meanX, double meanY, double squaresX, double squaresY, double products) {

        /** NaN with fewer than three pairs, or if one side does not vary beyond rounding. */
        public double r() {
            boolean varies = squaresX > 1e-18 * pairs * meanX * meanX && squaresY > 1e-18 * pairs * meanY * meanY;
            return pairs >= 3 && varies ? products / Math.sqrt(squaresX * squaresY) : Double.NaN;
        }
    }

    public static double r(double[] x, double[] y) {
        return moments(x, y, 0).r();
    }

    /** Pairs {@code x[t]} with {@code y[t + lag]}, where both exist. */
    public static Moments moments(double[] x, double[] y, int lag) {
        int from = Math.max(0, -lag);
        int to = Math.min(x.length, y.length - lag);
        int pairs = 0;
        double meanX = 0;
        double meanY = 0;
        for (int t = from; t < to; t++) {
            if (!Double.isNaN(x[t] + y[t + lag])) {
                pairs++;
                meanX += x[t];
                meanY += y[t + lag];
            }
        }
        meanX /= pairs;
        meanY /= pairs;
        double squaresX = 0;
        double squaresY = 0;
        double products = 0;
        for (int t = from; t < to; t++) {
            double dx = x[t] - meanX;
            double dy = y[t + lag] - meanY;
            if (!Double.isNaN(dx + dy)) {
                squaresX += dx * dx;
                squaresY += dy * dy;
                products += dx * dy;
            }
        }
        return new Moments(pairs, meanX, meanY, squaresX, squaresY, products);
    }
}
