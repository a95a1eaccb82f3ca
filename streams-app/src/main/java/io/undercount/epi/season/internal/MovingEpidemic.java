package io.undercount.epi.season.internal;

import io.undercount.epi.stats.Samples;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.statistics.descriptive.StandardDeviation;
import org.apache.commons.statistics.distribution.NormalDistribution;

/** The Moving Epidemic Method of Vega et al. (2013), with the defaults of R's {@code mem}. */
final class MovingEpidemic {
    /** The length of the seasons that its constants are for, which run from week 40 to week 20. */
    static final int USUAL_WEEKS = 33;

    /** An epidemic takes in more weeks while each adds this percentage of the season's cases. */
    private static final double LEAST_GAIN = 2.8;

    private static final int POOLED_WEEKS = 30;
    private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);
    private static final double[] KERNEL = IntStream.rangeClosed(0, 6)
            .mapToDouble(lag -> Math.exp(-lag * lag / 2.0))
            .toArray();

    private MovingEpidemic() {}

    /** Each season's epidemic is looked for among {@code length} of its weeks, from {@code offset} on. Empty if too few seasons have one. */
    static Optional<Thresholds> thresholds(List<double[]> seasons, int offset, int length) {
        int each = (int) Math.rint((double) POOLED_WEEKS / seasons.size());
        DoubleStream.Builder before = DoubleStream.builder();
        DoubleStream.Builder within = DoubleStream.builder();
        for (double[] season : seasons) {
            double[] sums = new double[length + 1];
            System.arraycopy(
                    Samples.runningSums(Arrays.copyOfRange(season, offset, offset + length)), 0, sums, 1, length);
            int weeks = epidemicWeeks(sums);
            int start = offset + bestStart(sums, weeks);
            if (weeks > 0) {
                highest(season, 0, start, each).forEach(before);
                highest(season, start, start + weeks, each).forEach(within);
            }
        }
        return thresholds(before.build().toArray(), within.build().toArray());
    }

    private static Optional<Thresholds> thresholds(double[] before, double[] within) {
        if (before.length < 2 || within.length < 2) {
            return Optional.empty();
        }
        double epidemic = normalQuantile(before, 0.95);
        double shift = Arrays.stream(within).anyMatch(count -> count == 0) ? 1 : 0;
        double[] logs =
                Arrays.stream(within).map(count -> Math.log(count + shift)).toArray();
        DoubleUnaryOperator threshold = level -> Math.max(epidemic, Math.exp(normalQuantile(logs, level)) - shift);
        return Optional.of(new Thresholds(
                epidemic, threshold.applyAsDouble(0.4), threshold.applyAsDouble(0.9), threshold.applyAsDouble(0.975)));
    }

    private static double normalQuantile(double[] values, double level) {
        return Samples.mean(values)
                + NORMAL.inverseCumulativeProbability(level)
                        * StandardDeviation.of(values).getAsDouble();
    }

    private static DoubleStream highest(double[] values, int from, int to, int most) {
        return Arrays.stream(values, from, to).sorted().skip(Math.max(0, to - from - most));
    }

    /** The first of the weeks in a row that hold the most, given the sums of the weeks before each. */
    static int bestStart(double[] sums, int weeks) {
        int best = 0;
        for (int start = 1; start + weeks < sums.length; start++) {
            best = sums[start + weeks] - sums[start] > sums[best + weeks] - sums[best] ? start : best;
        }
        return best;
    }

    private static int epidemicWeeks(double[] sums) {
        double[] shares = new double[sums.length];
        Arrays.setAll(shares, weeks -> {
            int start = bestStart(sums, weeks);
            return 100 * (sums[start + weeks] - sums[start]) / sums[sums.length - 1];
        });
        int weeks = 0;
        while (weeks + 1 < shares.length && smoothed(shares, weeks + 1) - smoothed(shares, weeks) >= LEAST_GAIN) {
            weeks++;
        }
        return weeks;
    }

    /** A local linear regression with a Gaussian kernel. */
    private static double smoothed(double[] curve, int at) {
        double weights = 0;
        double lags = 0;
        double squares = 0;
        double values = 0;
        double products = 0;
        for (int i = Math.max(0, at - KERNEL.length + 1); i < Math.min(curve.length, at + KERNEL.length); i++) {
            double weight = KERNEL[Math.abs(i - at)];
            weights += weight;
            lags += weight * (i - at);
            squares += weight * (i - at) * (i - at);
            values += weight * curve[i];
            products += weight * (i - at) * curve[i];
        }
        return (squares * values - lags * products) / (weights * squares - lags * lags);
    }
}
