package io.undercount.epi.sari.internal;

import static io.undercount.epi.sari.internal.History.YEAR;

import io.undercount.epi.stats.RootScale;
import io.undercount.epi.stats.Samples;
import io.undercount.epi.stats.internal.ErrorSource;
import java.util.Arrays;

/** How far counts stray from their curve at each time of year, on the square-root scale. */
final class SeasonalSpread {
    static final double POISSON_SD = Math.sqrt(RootScale.POISSON_VARIANCE);
    static final double Z_95 = 1.96;

    /** Nine in ten normal errors lie below this many standard deviations. */
    static final double NINTH_DECILE = 1.2816;

    /** An error counts up to this many standard deviations, so that one epidemic cannot deafen the alarm. */
    static final double CAP = 2.5;

    /** A week of the year borrows from this many on each side, and from the whole year as if from so many weeks. */
    private static final int NEIGHBOURS = 8;

    private static final double WHOLE_YEAR_WEEKS = 26;

    /** Counts stray further up than down, so the upper arm follows the errors' own quantile, up to this. */
    private static final double LONGEST_UPPER_ARM = 3;

    private final double[] variances = new double[YEAR];

    private final double[] sds = new double[YEAR];
    private final double[] standardised;
    private final double upperArm;

    private double variance;

    SeasonalSpread(Residuals errors) {
        Arrays.fill(sds, errors.roughSd());
        // The second pass lets a season that varies more keep its larger errors.
        smooth(errors.varying(), errors.ofVarying());
        smooth(errors.varying(), errors.ofVarying());
        standardised = errors.ofVarying().clone();
        for (int i = 0; i < standardised.length; i++) {
            standardised[i] /= sd(errors.varying().weeksOfYear()[i]);
        }
        upperArm = Math.max(Z_95, Math.min(LONGEST_UPPER_ARM, Quantiles.of(standardised, 0.975)));
    }

    private static int slot(int weekOfYear) {
        return Math.min(YEAR, weekOfYear) - 1;
    }

    private void smooth(Sample sample, double[] errors) {
        double[] squares = new double[YEAR];
        double[] weights = new double[YEAR];
        for (int i = 0; i < errors.length; i++) {
            int slot = slot(sample.weeksOfYear()[i]);
            double size = Math.min(Math.abs(errors[i]), CAP * sds[slot]);
            squares[slot] += sample.weights()[i] * size * size;
            weights[slot] += sample.weights()[i];
        }
        variance = Samples.sum(squares) / Samples.sum(weights);
        double[] nearSquares = triangularSums(squares);
        double[] nearWeights = triangularSums(weights);
        for (int slot = 0; slot < YEAR; slot++) {
            variances[slot] =
                    (nearSquares[slot] + WHOLE_YEAR_WEEKS * variance) / (nearWeights[slot] + WHOLE_YEAR_WEEKS);
            sds[slot] = Math.max(POISSON_SD, Math.sqrt(variances[slot]));
        }
    }

    private static double[] triangularSums(double[] values) {
        double[] around = new double[YEAR + 2 * NEIGHBOURS];
        System.arraycopy(values, YEAR - NEIGHBOURS, around, 0, NEIGHBOURS);
        System.arraycopy(values, 0, around, NEIGHBOURS, YEAR);
        System.arraycopy(values, 0, around, NEIGHBOURS + YEAR, NEIGHBOURS);
        // A moving mean of moving means has triangular weights.
        double[] means = Samples.trailingMeans(Samples.trailingMeans(around, NEIGHBOURS + 1), NEIGHBOURS + 1);
        for (int slot = 0; slot < YEAR; slot++) {
            means[slot] = Math.max(0, means[slot] * (NEIGHBOURS + 1));
        }
        return means;
    }

    /** Never below that of Poisson counts. */
    double sd(int weekOfYear) {
        return sds[slot(weekOfYear)];
    }

    /** Of the whole year. */
    double sd() {
        return Math.max(POISSON_SD, Math.sqrt(variance));
    }

    /** A week's variance over the whole year's. */
    double relativeVariance(int weekOfYear) {
        return variance < 1e-12 ? 1 : variances[slot(weekOfYear)] / variance;
    }

    /** The standard deviations from the curve to the upper end of a 95% interval. */
    double upperArm() {
        return upperArm;
    }

    /**
     * How the mean of some successive errors varies, in units of one error's standard deviation. Stretches of more than half
     * a year are too few to show it, and are taken to err as half a year does.
     */
    Stretch stretch(int weeks) {

        // This deafens no alarm, so an epidemic may count for more than in the weekly spread.
        double[] capped = standardised.clone();
        int length = Math.max(1, Math.min(weeks, Math.min(YEAR / 2, capped.length / 4)));
        for (int i = 0; i < capped.length; i++) {
            capped[i] = Math.max(-2 * CAP, Math.min(2 * CAP, capped[i]));
        }
        double[] means = Samples.trailingMeans(capped, length);
        double variance = 0;
        for (double mean : means) {
            variance += mean * mean / means.length;
        }
        double upper = Quantiles.of(means, 0.975) / Math.sqrt(variance + 1e-12);
        return new Stretch(Math.max(1.0 / weeks, variance), Math.max(upperArm, Math.min(LONGEST_UPPER_ARM, upper)));
    }

    /** The part of a week's variance that must be the {@linkplain ErrorSource#SEASON season's}, for quarters to vary as they have. */
    double seasonalPart() {
        int weeks = Math.max(2, Math.min(History.QUARTER, standardised.length / 4));
        double together = 0;
        for (int lag = 1; lag < weeks; lag++) {
            together += 2 * (weeks - lag) * Math.pow(ErrorSource.SEASON.acrossWeeks, lag);
        }
        return (stretch(weeks).variance() * weeks * weeks - weeks + 1e-9) / together;
    }

    /** A variance, and the standard deviations to the upper end of a 95% interval. */
    record Stretch(double variance, double upperArm) {}
}
