package io.undercount.epi.sari.internal;

import static io.undercount.epi.sari.internal.SeasonalCurve.FIRST_HARMONIC;
import static io.undercount.epi.sari.internal.SeasonalCurve.LEVEL;
import static io.undercount.epi.sari.internal.SeasonalCurve.TERMS;
import static io.undercount.epi.sari.internal.SeasonalCurve.TREND;

import io.undercount.epi.stats.Samples;
import io.undercount.epi.stats.internal.NormalEquations;
import java.util.function.IntToDoubleFunction;

/**
 * Gauss-Newton steps towards the {@link SeasonalCurve} of a sample. Outlying weeks and stretches are weighted down, since
 * a history's first year has not been screened for epidemics. Trend and season are drawn towards zero by as much as the
 * noise could have faked them.
 */
final class RobustFit {
    /** Huber's (1964) constant, in standard deviations. */
    private static final double HUBER = 1.345;

    /** A stretch is a week with this many on each side, about the length of an influenza epidemic. */
    private static final int HALF_STRETCH = 4;

    /** A low quantile of the absolute errors, which 40% of bad weeks cannot spoil, and its value for normal ones. */
    private static final double SCALE_QUANTILE = 0.6;

    private static final double NORMAL_AT_SCALE_QUANTILE = 0.8416;

    /** The prior's trend on the log-root scale: 2% of the count a year, and more in series that vary more. */
    private static final double LEAST_TREND = 0.01;

    private static final double TREND_PER_NOISE = 0.15;

    private static final double LEAST_SEASON = 0.02;
    private static final double LONGEST_STEP = 0.5;
    private static final double MOST_AUTOCORRELATION = 0.9;

    /** Weeks of the year count from 1 to 53. */
    private static final int SLOTS = 54;

    private final Sample sample;
    private final SeasonalCurve curve;
    private final double[] fitted;
    private final double[] errors;
    private final double[] relativeSd;
    private final double scale;

    private RobustFit(Sample sample, SeasonalCurve curve, double[] relativeSd) {
        this.sample = sample;
        this.curve = curve;
        this.relativeSd = relativeSd;
        fitted = curve.roots(sample);
        errors = new double[sample.size()];
        double[] sizes = new double[errors.length];
        for (int i = 0; i < errors.length; i++) {
            errors[i] = sample.roots()[i] - fitted[i];
            sizes[i] = Math.abs(errors[i]) / relativeSd[i];
        }
        scale = Math.max(SeasonalSpread.POISSON_SD, Quantiles.of(sizes, SCALE_QUANTILE) / NORMAL_AT_SCALE_QUANTILE);
    }

    /**
     * The curve must be anchored at the sample's last week.
     *
     * @param relativeSd gives a week of the year's standard deviation over that of the whole year
     */
    static SeasonalCurve improve(SeasonalCurve start, Sample sample, IntToDoubleFunction relativeSd, int steps) {
        double[] ofYear = new double[SLOTS];
        for (int week = 1; week < SLOTS; week++) {
            ofYear[week] = relativeSd.applyAsDouble(week);
        }
        double[] ofSample = new double[sample.size()];
        for (int i = 0; i < ofSample.length; i++) {
            ofSample[i] = ofYear[sample.weeksOfYear()[i]];
        }
        SeasonalCurve curve = start;
        for (int step = 0; step < steps; step++) {
            curve = curve.plus(new RobustFit(sample, curve, ofSample).step());
        }
        return curve;
    }

    /** How many successive errors tell as much as one independent error does. Each is cut off at {@code limit}. */
    static double redundancy(double[] errors, double limit) {
        double squares = 1e-9;
        double products = 0;
        double before = 0;
        for (double error : errors) {
            double capped = Math.max(-limit, Math.min(limit, error));
            squares += capped * capped;
            products += capped * before;
            before = capped;
        }
        double autocorrelation = Math.max(0, Math.min(MOST_AUTOCORRELATION, products / squares));
        return (1 + autocorrelation) / (1 - autocorrelation);
    }

    /** All terms but the trend depend only on the week of the year, so the weeks are first summed by that. */
    private double[] step() {
        double[] weights = weights();
        double[] slopes = new double[SLOTS];
        double[] trends = new double[SLOTS];
        double[] pulls = new double[SLOTS];
        double trendSquares = 0;
        double trendPull = 0;
        for (int i = 0; i < errors.length; i++) {
            int slot = sample.weeksOfYear()[i];
            double years = curve.yearsOn(sample.weeks()[i]);
            double slope = weights[i] * fitted[i] * fitted[i];
            double pull = weights[i] * fitted[i] * errors[i];
            slopes[slot] += slope;
            trends[slot] += slope * years;
            pulls[slot] += pull;
            trendSquares += slope * years * years;
            trendPull += pull * years;
        }
        double[][] normal = new double[TERMS][TERMS + 1];
        normal[LEVEL][LEVEL] = Samples.sum(slopes);
        normal[LEVEL][TREND] = Samples.sum(trends);
        normal[LEVEL][TERMS] = Samples.sum(pulls);
        normal[TREND][TREND] = trendSquares;
        normal[TREND][TERMS] = trendPull;
        for (int term = FIRST_HARMONIC; term < TERMS; term++) {
            normal[LEVEL][term] = SeasonalCurve.weighted(slopes, term);
            normal[TREND][term] = SeasonalCurve.weighted(trends, term);
            normal[term][TERMS] = SeasonalCurve.weighted(pulls, term);
            for (int other = term; other < TERMS; other++) {
                normal[term][other] = SeasonalCurve.weighted(slopes, term, other);
            }
        }
        addPriors(normal);
        double[] step = NormalEquations.solve(normal);
        for (int term = 0; term < TERMS; term++) {
            step[term] = Math.max(-LONGEST_STEP, Math.min(LONGEST_STEP, step[term]));
        }
        return step;
    }

    /** Each falls with how far its week lies beyond the limit, and with the square of how far its stretch does. */
    private double[] weights() {
        double[] sums = Samples.runningSums(errors);
        double[] weights = new double[errors.length];
        double huber = HUBER * scale;
        for (int i = 0; i < weights.length; i++) {
            int from = Math.max(0, i - HALF_STRETCH);
            int to = Math.min(errors.length - 1, i + HALF_STRETCH);
            int length = to - from + 1;
            double limit = huber * relativeSd[i];
            double week = Math.max(limit, Math.abs(errors[i]));
            double stretch = Math.max(length * limit, Math.abs(sums[to] - sums[from] + errors[from]));
            weights[i] = sample.weights()[i] * huber * huber * limit * length * length / (week * stretch * stretch);
        }
        return weights;
    }

    /** What has been found so far widens its own prior, so that a clear trend or season is hardly drawn in. */
    private void addPriors(double[][] normal) {
        double noise = scale / Samples.mean(sample.roots());
        double amplitude = norm(curve.coefficient(FIRST_HARMONIC), curve.coefficient(FIRST_HARMONIC + 1));
        double variance = redundancy(errors, 3 * scale) * scale * scale;
        for (int term = TREND; term < TERMS; term++) {
            int harmonic = term / 2;
            double prior = term == TREND
                    ? norm(norm(LEAST_TREND, TREND_PER_NOISE * noise), curve.coefficient(TREND) / 2)
                    : norm(LEAST_SEASON, noise + amplitude) / (2 * harmonic * harmonic);
            normal[term][term] += variance / (prior * prior);
            normal[term][TERMS] -= variance / (prior * prior) * curve.coefficient(term);
        }
    }

    private static double norm(double a, double b) {
        return Math.sqrt(a * a + b * b);
    }
}
