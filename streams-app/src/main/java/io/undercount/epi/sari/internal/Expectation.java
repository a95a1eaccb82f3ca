package io.undercount.epi.sari.internal;

import io.undercount.epi.stats.Estimate;
import io.undercount.epi.stats.RootScale;
import io.undercount.epi.stats.Samples;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What ordinary weeks bring, as learnt from the history up to some week. */
public final class Expectation {
    /** Of the first year's weeks, this many must be known. */
    public static final int LEAST_WEEKS = 39;

    private static final int FIRST_STEPS = 8;
    private static final int LATER_STEPS = 2;

    /** The curve's own error is taken to be at most this many times a week's variance. */
    private static final double MOST_CURVE_VARIANCE = 3;

    private static final double LONGEST_GROWTH_YEARS = 4;

    private final History history;
    private final Sample training;
    private final SeasonalCurve curve;
    private final SeasonalSpread spread;
    private final double ordinaryVariance;
    private final double curveVariance;
    private final double inflation;

    /** The weighted mean of the weeks that it rests on. */
    private final double middle;

    /** The curve has been fitted to the {@code training} weeks, and the spread is that of the {@code varying} ones. */
    private Expectation(History history, Sample training, Sample varying, SeasonalCurve curve) {
        this.history = history;
        this.training = training;
        this.curve = curve;
        Residuals residuals = Residuals.of(curve, training, varying);
        spread = new SeasonalSpread(residuals);
        double[] errors = residuals.ofOrdinary();
        double weights = Samples.sum(training.weights());
        double squares = 0;
        double weeks = 0;
        for (int i = 0; i < errors.length; i++) {
            double size = Math.min(Math.abs(errors[i]), SeasonalSpread.CAP * spread.sd(training.weeksOfYear()[i]));
            weeks += training.weights()[i] * training.weeks()[i];
            squares += training.weights()[i] * size * size;
        }
        middle = weeks / weights;
        ordinaryVariance = squares / weights;
        curveVariance = Math.min(
                MOST_CURVE_VARIANCE,
                RobustFit.redundancy(errors, 3 * residuals.roughSd()) * SeasonalCurve.TERMS / weights);
        inflation = Math.sqrt(1 + curveVariance);
    }

    /** The spread also counts the short episodes among the ordinary weeks before {@code end}. */
    private Expectation(History history, Sample ordinary, int end, SeasonalCurve curve) {
        this(history, ordinary, history.withShortEpisodes(ordinary.first(), end), curve);
    }

    /** From the weeks before {@code end}; null if too few are ordinary. */
    static @Nullable Expectation first(History history, int end) {
        Sample ordinary = history.ordinaryBefore(end);
        return ordinary.size() < LEAST_WEEKS ? null : new Expectation(history, ordinary, end, afresh(ordinary));
    }

    /** From these weeks alone. */
    static Expectation from(History history, int[] weeks) {
        Sample alone = history.alone(weeks);
        return new Expectation(history, alone, alone, afresh(alone));
    }

    private static SeasonalCurve afresh(Sample sample) {
        return RobustFit.improve(SeasonalCurve.flat(sample), sample, week -> 1, FIRST_STEPS);
    }

    /**
     * Learns from the weeks before {@code end}. It starts from this fit, so what lay far from that stays an outlier.
     *
     * @param factor by which the history has been rescaled since
     */
    Expectation updated(int end, double factor) {
        Sample later = history.ordinaryBefore(end);
        if (later.size() == 0) {
            return this;
        }
        return new Expectation(
                history,
                later,
                end,
                RobustFit.improve(
                        curve.moved(later.last(), factor), later, week -> spread.sd(week) / spread.sd(), LATER_STEPS));
    }

    /**
     * The fit that takes the weeks from {@code from} to {@code last} for ordinary, and their distance for a trend.
     *
     * @param ratio of those weeks to this curve, on the square-root scale
     */
    Expectation steeper(int from, int last, double ratio) {
        Sample sample = history.ordinaryBefore(last + 1, from);
        double years = Math.max(History.YEAR, (from + last - training.first() - training.last()) / 2.0)
                / SeasonalCurve.WEEKS_A_YEAR;
        SeasonalCurve start = curve.moved(sample.last(), ratio * ratio).tilted(Math.log(ratio) / years);
        return new Expectation(history, sample, sample, RobustFit.improve(start, sample, week -> 1, FIRST_STEPS));
    }

    /** How many ordinary weeks it rests on. */
    public int weeks() {
        return training.size();
    }

    int firstWeek() {
        return training.first();
    }

    double root(int week) {
        return curve.root(week, history.weekOfYear(week));
    }

    /** Of a week that it has not seen, on the square-root scale. */
    double sd(int week) {
        return inflation * spread.sd(history.weekOfYear(week));
    }

    /** Of the weeks that it has seen. */
    double sd() {
        return spread.sd();
    }

    /** How many standard deviations a count lies above the curve. */
    public double departure(int week, double count) {
        return (RootScale.of(count) - root(week)) / sd(week);
    }

    /** Those of the history, from its first week on and before {@code end}. */
    double[] departuresBefore(int end) {
        int first = firstWeek();
        double[] departures = curve.roots(history, first, end);
        for (int i = 0; i < departures.length; i++) {
            departures[i] = (history.root(first + i) - departures[i]) / sd(first + i);
        }
        return departures;
    }

    /** The mean count, and a 95% prediction interval of whole counts around it. */
    public Estimate at(int week) {
        double root = root(week);
        double mean = mean(root, history.weekOfYear(week));
        double sd = grown(sd(week), week);
        return new Estimate(
                mean,
                Math.floor(Math.min(mean, RootScale.count(root - SeasonalSpread.Z_95 * sd))),
                Math.ceil(Math.max(mean, RootScale.count(root + spread.upperArm() * sd))));
    }

    /** What varies beyond Poisson's noise grows with the level, so a rising trend outgrows the spread of its past. */
    private double grown(double sd, int week) {
        double years = Math.min(LONGEST_GROWTH_YEARS, (week - middle) / SeasonalCurve.WEEKS_A_YEAR);
        double growth = Math.exp(2 * Math.max(0, curve.coefficient(SeasonalCurve.TREND)) * years);
        return Math.sqrt(RootScale.POISSON_VARIANCE + growth * (sd * sd - RootScale.POISSON_VARIANCE));
    }

    double mean(int week) {
        return mean(root(week), history.weekOfYear(week));
    }

    /** A square's mean is the mean's square plus the variance. */
    private double mean(double root, int weekOfYear) {
        return RootScale.count(Math.sqrt(root * root + ordinaryVariance * spread.relativeVariance(weekOfYear)));
    }

    /** A 95% prediction interval around {@code sum}, the expected count of some successive weeks. */
    public Estimate around(double sum, int[] weeks) {
        double countSds = 0;
        double squares = 0;
        for (int week : weeks) {
            double root = root(week);
            countSds += 2 * root * spread.sd(history.weekOfYear(week));
            squares += root * root;
        }
        double roots = Math.sqrt(squares);
        SeasonalSpread.Stretch stretch = spread.stretch(weeks.length);
        double sd = Math.max(
                SeasonalSpread.POISSON_SD, countSds * Math.sqrt(stretch.variance() + curveVariance) / (2 * roots));
        return new Estimate(
                sum,
                RootScale.around(sum, SeasonalSpread.Z_95 * sd).low(),
                RootScale.around(sum, stretch.upperArm() * sd).high());
    }

    /** Observed minus expected counts in the weeks that it rests on, less their mean. */
    public double[] ordinaryErrors() {
        double[] errors = curve.roots(training);
        Arrays.setAll(errors, i -> RootScale.count(training.roots()[i]) - RootScale.count(errors[i]));
        double mean = Samples.mean(errors);
        // Rounded, or a constant series would be ranked by its rounding errors.
        Arrays.setAll(errors, i -> Math.rint((errors[i] - mean) * 1e6) / 1e6);
        return errors;
    }

    /** For a fit that has just been {@linkplain #updated updated}. The rest follows from the history as it then stands. */
    void save(FoldState state) {
        curve.save(state);
    }

    static Expectation restore(FoldState state, History history, int end) {
        return new Expectation(history, history.ordinaryBefore(end), end, SeasonalCurve.restore(state));
    }
}
