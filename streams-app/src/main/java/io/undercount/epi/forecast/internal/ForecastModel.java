package io.undercount.epi.forecast.internal;

import io.undercount.epi.stats.Samples;
import io.undercount.epi.stats.internal.NormalEquations;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** For each horizon, one robust regression over sibling series, and the quantiles of its errors in standard deviations. */
public final class ForecastModel {
    public static final int HORIZONS = 4;

    /** For a series that has nothing to learn from. */
    public static final ForecastModel PRIOR = fit(List.of());

    private static final int WIDTH = Predictors.COUNT + Distribution.LEVELS.size();
    private static final double PRIOR_WEIGHT = 20;
    private static final double PRIOR_ERRORS = 30;
    private static final double HUBER = 1;
    private static final int ITERATIONS = 4;
    private static final double YEARLY_DECAY = 0.8;
    private static final double THOUSANDTHS = 1000;

    private final double[] values;

    /** One week of one series, with its predictors and the change that followed, all in standard deviations. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Case(double[] predictors, double change, double weight) {
        double error(double[] coefficients) {
            double error = change;
            for (int i = 0; i < predictors.length; i++) {
                error -= coefficients[i] * predictors[i];
            }
            return error;
        }
    }

    /** From {@link #toArray}. */
    public ForecastModel(double[] values) {
        this.values = values;
    }

    /** In whole numbers. */
    public double[] toArray() {
        return values;
    }

    /** From the siblings' closed weeks. */
    public static ForecastModel fit(List<WeeklyCounts> series) {
        List<RootCurve> curves = series.stream()
                .filter(one -> one.counts().length > 0)
                .map(RootCurve::of)
                .toList();
        RootCurve siblings = curves.size() == 1 ? curves.get(0) : RootCurve.pooled(curves);
        List<List<Case>> cases =
                Stream.<List<Case>>generate(ArrayList::new).limit(HORIZONS).toList();
        curves.forEach(curve -> addCases(curve, siblings, 1 / Math.sqrt(curves.size()), cases));
        DoubleStream.Builder values = DoubleStream.builder();
        for (int ahead = 1; ahead <= HORIZONS; ahead++) {
            double[] coefficients = regress(cases.get(ahead - 1), Predictors.prior(ahead));
            DoubleStream.concat(Arrays.stream(coefficients), Arrays.stream(errors(cases.get(ahead - 1), coefficients)))
                    .forEach(value -> values.add(Math.rint(THOUSANDTHS * value)));
        }
        return new ForecastModel(values.build().toArray());
    }

    /** Siblings move together, so each has only a {@code share} of a weight. Busy weeks count more, and weeks of zeros not at all. */
    private static void addCases(RootCurve curve, RootCurve siblings, double share, List<List<Case>> cases) {
        for (int week = curve.first() + 1; week < curve.last(); week++) {
            double root = curve.mean(week - 3, week);
            if (Double.isNaN(curve.at(week) + curve.at(week - 1)) || curve.countOf(root) < 0.01) {
                continue;
            }
            Predictors predictors = new Predictors(curve, siblings, week);
            double weight =
                    share * 2 * Math.min(1, root * root) * Math.pow(YEARLY_DECAY, (siblings.last() - week) / 52.0);
            for (int ahead = 1; ahead <= HORIZONS; ahead++) {
                double spread = Math.sqrt(predictors.variance(ahead) + predictors.noise());
                double change = curve.at(week + ahead) - curve.at(week);
                if (!Double.isNaN(change)) {
                    double[] scaled = predictors.at(ahead).clone();
                    Arrays.setAll(scaled, i -> scaled[i] / spread);
                    cases.get(ahead - 1).add(new Case(scaled, change / spread, weight));
                }
            }
        }
    }

    /** Huber's regression, with a ridge towards the prior. */
    private static double[] regress(List<Case> cases, double[] prior) {
        double[] coefficients = prior;
        for (int iteration = 0; iteration < ITERATIONS; iteration++) {
            double[][] system = new double[prior.length][prior.length + 1];
            for (int i = 0; i < prior.length; i++) {
                system[i][i] = PRIOR_WEIGHT;
                system[i][prior.length] = PRIOR_WEIGHT * prior[i];
            }
            for (Case one : cases) {
                double weight = one.weight() / Math.max(HUBER, Math.abs(one.error(coefficients)));
                double[] predictors = one.predictors();
                for (int i = 0; i < prior.length; i++) {
                    double weighted = weight * predictors[i];
                    double[] row = system[i];
                    row[prior.length] += weighted * one.change();
                    for (int j = i; j < prior.length; j++) {
                        row[j] += weighted * predictors[j];
                    }
                }
            }
            coefficients = NormalEquations.solve(system);
        }
        return coefficients;
    }

    /** Around their median. Few errors say little of the tails, so they are blended with a distribution whose tails are heavy. */
    private static double[] errors(List<Case> cases, double[] coefficients) {
        List<double[]> sorted = cases.stream()
                .map(one -> new double[] {one.error(coefficients), one.weight()})
                .sorted(Comparator.comparingDouble(error -> error[0]))
                .toList();
        double[] weights = Samples.runningSums(
                sorted.stream().mapToDouble(error -> error[1]).toArray());
        double total = sorted.isEmpty() ? 0 : weights[weights.length - 1];
        DoubleUnaryOperator quantile = probability -> {
            int found = Arrays.binarySearch(weights, probability * total);
            return sorted.isEmpty() ? 0 : sorted.get(found < 0 ? -found - 1 : found)[0];
        };
        double[] errors = new double[Distribution.LEVELS.size()];
        Arrays.setAll(errors, level -> {
            double learnt = quantile.applyAsDouble(Distribution.PROBABILITIES[level]) - quantile.applyAsDouble(0.5);
            return (total * learnt + PRIOR_ERRORS * Distribution.HEAVY_SCORES[level]) / (total + PRIOR_ERRORS);
        });
        return errors;
    }

    /** With a share of the prior. */
    ForecastModel towardsPrior(double share) {
        double[] blend = new double[values.length];
        for (int i = 0; i < blend.length; i++) {
            blend[i] = (1 - share) * values[i] + share * PRIOR.values[i];
        }
        return new ForecastModel(blend);
    }

    double change(Predictors predictors, int ahead) {
        double[] all = predictors.at(ahead);
        double change = 0;
        for (int i = 0; i < all.length; i++) {
            change += all[i] * values[(ahead - 1) * WIDTH + i] / THOUSANDTHS;
        }
        return change;
    }

    double error(int ahead, int level) {
        return values[(ahead - 1) * WIDTH + Predictors.COUNT + level] / THOUSANDTHS;
    }
}
