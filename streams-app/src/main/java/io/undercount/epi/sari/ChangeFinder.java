package io.undercount.epi.sari;

import io.undercount.epi.stats.Fences;
import io.undercount.epi.stats.Samples;
import java.util.BitSet;

/**
 * Change Finder (Takeuchi and Yamanishi 2006) as Paixão et al. run it. Twice over, it takes the squared residuals of a
 * straight line and their trailing mean. The first of each run of scores above the upper fence is a change point.
 */
public record ChangeFinder(int window, double fence) {

    /** All counts must be known. A series too short for four scores has no change point. */
    public BitSet changePoints(double[] counts) {
        BitSet points = new BitSet();
        int lost = 2 * (window - 1);
        if (counts.length < lost + 4) {
            return points;
        }
        double[] scores = smoothedSquaredResiduals(smoothedSquaredResiduals(counts));
        // An exact line leaves only rounding errors, and fences would find outliers among those.
        double limit = Math.max(Fences.of(scores, fence).high(), 1e-9);
        for (int i = 0; i < scores.length; i++) {
            if (scores[i] > limit && (i == 0 || scores[i - 1] <= limit)) {
                points.set(i + lost);
            }
        }
        return points;
    }

    private double[] smoothedSquaredResiduals(double[] values) {
        double middle = (values.length - 1) / 2.0;
        double mean = Samples.mean(values);
        double products = 0;
        double squares = 0;
        for (int i = 0; i < values.length; i++) {
            products += (i - middle) * (values[i] - mean);
            squares += (i - middle) * (i - middle);
        }
        double[] residuals = new double[values.length];
        for (int i = 0; i < values.length; i++) {
            double residual = values[i] - mean - products / squares * (i - middle);
            residuals[i] = residual * residual;
        }
        return Samples.trailingMeans(residuals, window);
    }
}
