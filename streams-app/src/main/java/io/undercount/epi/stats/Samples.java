package io.undercount.epi.stats;

import java.util.Arrays;
import org.apache.commons.statistics.descriptive.Quantile;

/** Summaries of arrays. */
public final class Samples {
    private static final Quantile R_DEFAULT =
            Quantile.withDefaults().with(Quantile.EstimationMethod.HF7).withCopy(true);

    private Samples() {}

    /** The values that are not NaN, in their order. */
    public static double[] known(double[] values) {
        double[] known = new double[values.length];
        int count = 0;
        for (double value : values) {
            if (!Double.isNaN(value)) {
                known[count++] = value;
            }
        }
        return count == known.length ? known : Arrays.copyOf(known, count);
    }

    public static double[] unknown(int length) {
        double[] values = new double[length];
        Arrays.fill(values, Double.NaN);
        return values;
    }

    /** The sum of the known values. */
    public static double sum(double[] values) {
        double sum = 0;
        for (double value : values) {
            sum += Double.isNaN(value) ? 0 : value;
        }
        return sum;
    }

    /** The sum of the known values up to each place. */
    public static double[] runningSums(double[] values) {
        double[] sums = new double[values.length];
        double sum = 0;
        for (int i = 0; i < values.length; i++) {
            sum += Double.isNaN(values[i]) ? 0 : values[i];
            sums[i] = sum;
        }
        return sums;
    }

    /** All values must be known. NaN if there is none. */
    public static double mean(double[] values) {
        return sum(values) / values.length;
    }

    /** R's type 7 quantile. Needs at least one value, and all known. */
    public static double quantile(double[] values, double probability) {
        return R_DEFAULT.evaluate(values, probability);
    }

    /** Several at once, which is quicker. */
    static double[] quantiles(double[] values, double... probabilities) {
        return R_DEFAULT.evaluate(values, probabilities);
    }

    /** The mean of each value and the {@code window - 1} before it; the result is that much shorter. */
    public static double[] trailingMeans(double[] values, int window) {
        double[] means = new double[Math.max(0, values.length - window + 1)];
        double sum = 0;
        for (int i = 0; i < values.length; i++) {
            sum += values[i] - (i >= window ? values[i - window] : 0);
            if (i >= window - 1) {
                means[i - window + 1] = sum / window;
            }
        }
        return means;
    }
}
