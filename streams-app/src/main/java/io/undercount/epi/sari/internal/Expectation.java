package io.undercount.epi.sari.internal;

import io.undercount.epi.stats.Estimate;
import io.undercount.epi.stats.RootScale;
import io.undercount.epi.stats.Samples;
import io.undercount.epi.stats.internal.ErrorBudget;
import io.undercount.epi.stats.internal.ErrorSource;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What ordinary weeks bring, as learnt from the history up to some week. The curve is for an exposure of 1, and what it says
 * of a week's count is for that week's own.
 */
public final class Expectation {
    /** Of the first year's weeks, this many must be known. */
    public static final int LEAST_WEEKS = 39;

    /** With fewer ordinary weeks it is too unsure to call a low stretch anything but ordinary. */
    private static final int ESTABLISHED_WEEKS = 2 * History.YEAR;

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

    /** The mean over those weeks of one over the exposure. */
    private final double scarcity;

    /** The part of a week's variance that the weeks around it share; NaN until it is asked for. */
    private double seasonal = Double.NaN;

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
        double inverses = 0;
        for (int week : training.weeks()) {
            inverses += 1 / history.exposure(week);
        }
        scarcity = inverses / training.size();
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

    /** Whether a range is no judgement: three times the usual count would lie within it, and not by chance alone. */
    public static boolean isTooWide(double expected, double high) {
        return high > 3 * expected && RootScale.of(high) - RootScale.of(expected) > 6 * SeasonalSpread.POISSON_SD;
    }

    /** How many ordinary weeks it rests on. */
    public int weeks() {
        return training.size();
    }

    boolean isEstablished() {
        return weeks() >= ESTABLISHED_WEEKS;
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

    private boolean isAsItsHistory(int week) {
        return scarcity == 1 && history.exposure(week) == 1;
    }

    /** A root of the curve, at a week's exposure. */
    private double exposed(double root, int week) {
        return history.exposure(week) == 1 ? root : RootScale.of(history.exposure(week) * RootScale.count(root));
    }

    /** A spread of the curve's, at a week's exposure. Poisson's noise stays as it is, and the rest grows with the source. */
    private double exposedSd(double sd, int week) {
        return isAsItsHistory(week)
                ? sd
                : Math.sqrt(RootScale.POISSON_VARIANCE
                        + history.exposure(week) * Math.max(0, sd * sd - scarcity * RootScale.POISSON_VARIANCE));
    }

    /** The error that a change of source leaves in a week's level, whose root is given. */
    private double levelSd(double root, int week) {
        return isAsItsHistory(week) || history.exposure(week) == 0
                ? 0
                : root / 2 * Math.sqrt(history.levelVariance() * Math.abs(1 / history.exposure(week) - scarcity));
    }

    /** Of a week's own count. */
    double sdOfCount(int week) {
        return sdOfCount(sd(week), exposed(root(week), week), week);
    }

    private double sdOfCount(double sd, double root, int week) {
        return isAsItsHistory(week)
                ? sd
                : Math.sqrt(Math.pow(exposedSd(sd, week), 2) + Math.pow(levelSd(root, week), 2));
    }

    /** How many standard deviations a count lies above the curve. */
    public double departure(int week, double count) {
        double root = exposed(root(week), week);
        return (RootScale.of(count) - root) / sdOfCount(sd(week), root, week);
    }

    /** That of a nowcast, whose own error counts too. It is never below that of the nowcast's low end. */
    double departure(int week, Estimate nowcast) {
        double sd = sdOfCount(week);
        double error = (RootScale.of(nowcast.high()) - RootScale.of(nowcast.value())) / SeasonalSpread.Z_95;
        return Math.max(departure(week, nowcast.low()), departure(week, nowcast.value()) * sd / Math.hypot(sd, error));
    }

    /** Those of the history, from its first week on and before {@code end}. */
    double[] departuresBefore(int end) {
        int first = firstWeek();
        double[] departures = curve.roots(history, first, end);
        for (int i = 0, week = first; i < departures.length; i++, week++) {
            double root = exposed(departures[i], week);
            departures[i] = history.isDistorted(week)
                    ? Double.NaN
                    : (exposed(history.root(week), week) - root) / sdOfCount(sd(week), root, week);
        }
        return departures;
    }

    /** The mean count, and a 95% prediction interval of whole counts around it. */
    public Estimate at(int week) {
        double mean = mean(week);
        double root = exposed(root(week), week);
        double sd = sdOfCount(grown(sd(week), week), root, week);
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

    /** A square's mean is the mean's square plus the variance. */
    double mean(int week) {
        double root = root(week);
        double variance = ordinaryVariance * spread.relativeVariance(history.weekOfYear(week));
        return history.exposure(week) * RootScale.count(Math.sqrt(root * root + variance));
    }

    /** A 95% prediction interval around {@code sum}, the expected count of some successive weeks. */
    public Estimate around(double sum, int[] weeks) {
        double countSds = 0;
        double levelSds = 0;
        double squares = 0;
        for (int week : weeks) {
            double root = exposed(root(week), week);
            countSds += 2 * root * exposedSd(spread.sd(history.weekOfYear(week)), week);
            levelSds += 2 * root * levelSd(root, week);
            squares += root * root;
        }
        double roots = Math.sqrt(squares);
        SeasonalSpread.Stretch stretch = spread.stretch(weeks.length);
        double sd = Math.max(
                SeasonalSpread.POISSON_SD,
                Math.hypot(countSds * Math.sqrt(stretch.variance() + curveVariance), levelSds) / (2 * roots));
        return new Estimate(
                sum,
                RootScale.around(sum, SeasonalSpread.Z_95 * sd).low(),
                RootScale.around(sum, stretch.upperArm() * sd).high());
    }

    /** The error that a week's expectation leaves in its excess. */
    public ErrorBudget errorOfExcess(int week) {
        seasonal = Double.isNaN(seasonal) ? spread.seasonalPart() : seasonal;
        double root = exposed(root(week), week);
        double sd = 2 * root * exposedSd(spread.sd(history.weekOfYear(week)), week);
        double below = spread.upperArm() * sd;
        double above = SeasonalSpread.Z_95 * sd;
        double own = Math.sqrt(Math.max(0, 1 - seasonal));
        double curve = above * Math.sqrt(curveVariance);
        double source = SeasonalSpread.Z_95 * 2 * root * levelSd(root, week);
        return new ErrorBudget()
                .add(ErrorSource.WEEK, own * below, own * above)
                .add(ErrorSource.SEASON, Math.sqrt(seasonal) * below, Math.sqrt(seasonal) * above)
                .add(ErrorSource.CURVE, curve, curve)
                .add(ErrorSource.SITES, source, source);
    }

    /** Observed minus expected counts in the weeks that it rests on, less their mean, at another week's exposure. */
    public double[] ordinaryErrors(int week) {
        double[] errors = curve.roots(training);
        Arrays.setAll(errors, i -> RootScale.count(training.roots()[i]) - RootScale.count(errors[i]));
        double mean = Samples.mean(errors);
        double scale = Math.sqrt(history.exposure(week)) * exposedSd(sd(), week) / sd();
        // Rounded, or a constant series would be ranked by its rounding errors.
        Arrays.setAll(errors, i -> Math.rint((errors[i] - mean) * scale * 1e6) / 1e6);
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
