package io.undercount.epi.forecast.internal;

import io.undercount.epi.stats.Estimate;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Forecasts one series by what has been learnt from its siblings.
 *
 * @param siblings their common course; null if the series has only itself
 */
public record Forecaster(ForecastModel model, @Nullable RootCurve siblings) {
    /** For a series that is known by a few weeks alone. */
    public static final Forecaster ALONE = new Forecaster(ForecastModel.PRIOR, null);

    public static final int LEAST_WEEKS = 4;
    public static final int WEEKS_SCORED = 13;

    /** A week that is still filling up and looks plausible may yet grow by this factor. */
    private static final double LATE_GROWTH = 1.25;

    private static final double PRIOR_LOG_ODDS = -3;
    private static final int WEEKS_COMPARED = 3;

    /** From a week ahead on. {@code newest} is the last week's count, whose uncertainty is carried on. */
    List<Distribution> ahead(WeeklyCounts series, Estimate newest) {
        RootCurve own = RootCurve.of(series);
        Predictors predictors = predictors(own, series.last());
        ForecastModel trusted = trusted(own, series.last(), week -> predictors(own, week));
        double root = own.at(series.last());
        double down = root - own.rootOf(Math.max(0, newest.low()));
        double up = own.rootOf(newest.high()) - root;
        return IntStream.rangeClosed(1, ForecastModel.HORIZONS)
                .mapToObj(ahead -> {
                    double centre = root + trusted.change(predictors, ahead);
                    double median = own.countOf(centre);
                    double spread = Math.sqrt(predictors.variance(ahead));
                    return new Distribution(level -> {
                        double normal = Distribution.NORMAL_SCORES[level];
                        double shift = Math.hypot(
                                trusted.error(ahead, level) * spread,
                                Distribution.armsAt(level) * (normal < 0 ? down : up));
                        double byMean = own.countOf(centre + Math.copySign(shift, normal)) - median;
                        double byChance =
                                Math.pow(Math.max(0, Math.sqrt(median + 0.375) + normal / 2), 2) - 0.375 - median;
                        return median + Math.copySign(Math.hypot(byMean, byChance), normal);
                    });
                })
                .toList();
    }

    /**
     * Quiet years teach that a departure from the season soon passes, which is wrong in an outbreak. So the model gives way to the
     * prior, by Bayes' rule, as far as that has forecast the last few weeks better.
     */
    private ForecastModel trusted(RootCurve own, int origin, IntFunction<Predictors> predictors) {
        double logOdds = PRIOR_LOG_ODDS;
        for (int week = origin - WEEKS_COMPARED; week < origin; week++) {
            double change = own.at(week + 1) - own.at(week);
            if (!Double.isNaN(change)) {
                Predictors then = predictors.apply(week);
                logOdds += (Math.pow(change - model.change(then, 1), 2)
                                - Math.pow(change - ForecastModel.PRIOR.change(then, 1), 2))
                        / (2 * (then.variance(1) + then.noise()));
            }
        }
        return model.towardsPrior(1 / (1 + Math.exp(-logOdds)));
    }

    private Predictors predictors(RootCurve own, int week) {
        return new Predictors(own, siblings == null ? own : siblings, week);
    }

    /**
     * What the week after a series' last will come to, if it is known only to have at least a count. One far below the forecast
     * is taken to be late, though it may be true.
     */
    Estimate fillIn(WeeklyCounts series, Estimate newest, double soFar) {
        Distribution next = ahead(series, newest).get(0);
        return soFar >= next.at("0.1")
                ? new Estimate(soFar, soFar, Math.max(LATE_GROWTH * soFar + 2, next.at("0.9")))
                : new Estimate(next.median(), soFar, next.at("0.975"));
    }

    /**
     * By horizon, the absolute error of its latest medians, over that of a count that stays flat. NaN where that
     * has had too few weeks, or too few cases, to tell.
     */
    public double[] recentErrors(WeeklyCounts series) {
        int settled = series.last();
        RootCurve own = RootCurve.of(series);
        double[] errors = new double[ForecastModel.HORIZONS];
        double[] flat = new double[errors.length];
        int[] weeks = new int[errors.length];
        Map<Integer, Predictors> made = new HashMap<>();
        IntFunction<Predictors> shared = week -> made.computeIfAbsent(week, unused -> predictors(own, week));
        for (int week = settled - WEEKS_SCORED - errors.length + 1; week < settled; week++) {
            if (Double.isNaN(own.at(week))) {
                continue;
            }
            Predictors predictors = shared.apply(week);
            ForecastModel trusted = trusted(own, week, shared);
            for (int ahead = Math.max(1, settled - WEEKS_SCORED + 1 - week);
                    ahead <= Math.min(errors.length, settled - week);
                    ahead++) {
                double truth = own.countOf(own.at(week + ahead));
                if (!Double.isNaN(truth)) {
                    errors[ahead - 1] +=
                            Math.abs(own.countOf(own.at(week) + trusted.change(predictors, ahead)) - truth);
                    flat[ahead - 1] += Math.abs(own.countOf(own.at(week)) - truth);
                    weeks[ahead - 1]++;
                }
            }
        }
        Arrays.setAll(
                errors,
                ahead -> 2 * weeks[ahead] > WEEKS_SCORED && flat[ahead] >= weeks[ahead]
                        ? errors[ahead] / flat[ahead]
                        : Double.NaN);
        return errors;
    }
}
