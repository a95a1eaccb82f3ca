package io.undercount.epi.infections.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * A linear Gaussian state-space model whose observations are taken one at a time, smoothed as in Durbin and Koopman (2012).
 * The states are random walks, except the last, which adds up a linear function of the others.
 */
final class KalmanSmoother {
    private final int size;
    private final List<Step> steps = new ArrayList<>();
    private final double[] mean;
    private final double[][] covariance;

    @SuppressWarnings("ArrayRecordComponent")
    private record Update(double[] row, double[] gain, double innovation, double variance) {}

    /** The prediction of a step, the row by which the step before has added to the last state, and its observations. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Step(double[] mean, double[][] covariance, double[] added, List<Update> updates) {}

    /** The smoothed states of one step. */
    @SuppressWarnings("ArrayRecordComponent")
    record State(double[] mean, double[][] covariance) {}

    /** With the prior of the first step, whose states are independent. */
    KalmanSmoother(double[] means, double[] variances) {
        size = means.length;
        mean = means.clone();
        covariance = new double[size][size];
        begin(variances, new double[size]);
    }

    static double dot(double[] one, double[] other) {
        double sum = 0;
        for (int i = 0; i < one.length; i++) {
            sum += one[i] * other[i];
        }
        return sum;
    }

    static double[] times(double[][] matrix, double[] vector) {
        double[] product = new double[vector.length];
        Arrays.setAll(product, i -> dot(matrix[i], vector));
        return product;
    }

    /** Adds the outer product of two vectors, times a factor. */
    static void addOuter(double[][] matrix, double[] left, double[] right, double factor) {
        for (int i = 0; i < left.length; i++) {
            for (int j = 0; j < right.length && left[i] != 0; j++) {
                matrix[i][j] += factor * left[i] * right[j];
            }
        }
    }

    /** Replaces a symmetric matrix M with A M A', where A is the identity plus the outer product of two vectors. */
    private static void transform(double[][] matrix, double[] left, double[] right) {
        double[] product = times(matrix, right);
        addOuter(matrix, left, product, 1);
        addOuter(matrix, product, left, 1);
        addOuter(matrix, left, left, dot(right, product));
    }

    static double[][] copyOf(double[][] matrix) {
        return Stream.of(matrix).map(double[]::clone).toArray(double[][]::new);
    }

    private double[] last() {
        double[] unit = new double[size];
        unit[size - 1] = 1;
        return unit;
    }

    private void begin(double[] variances, double[] added) {
        for (int i = 0; i < size; i++) {
            covariance[i][i] += variances[i];
        }
        steps.add(new Step(mean.clone(), copyOf(covariance), added, new ArrayList<>()));
    }

    /** Goes on to the next step. The last state gains {@code constant} plus {@code added} times the states. */
    void advance(double[] stepVariances, double[] added, double constant) {
        mean[size - 1] += constant + dot(added, mean);
        transform(covariance, last(), added);
        begin(stepVariances, added);
    }

    /** Takes a measurement of a row times the present states. */
    void observe(double[] row, double value, double errorVariance) {
        double[] gain = times(covariance, row);
        double variance = dot(row, gain) + errorVariance;
        double innovation = value - dot(row, mean);
        addOuter(covariance, gain, gain, -1 / variance);
        for (int i = 0; i < size; i++) {
            gain[i] /= variance;
            mean[i] += gain[i] * innovation;
        }
        steps.get(steps.size() - 1).updates().add(new Update(row, gain, innovation, variance));
    }

    /** Each step's states, given all measurements. Unless they are wanted, the covariances are left empty. */
    List<State> smooth(boolean withCovariances) {
        State[] states = new State[steps.size()];
        double[] score = new double[size];
        double[][] information = new double[size][size];
        for (int at = states.length - 1; at >= 0; at--) {
            Step step = steps.get(at);
            for (int i = step.updates().size() - 1; i >= 0; i--) {
                Update update = step.updates().get(i);
                double weight = update.innovation() / update.variance() - dot(update.gain(), score);
                Arrays.setAll(score, state -> score[state] + weight * update.row()[state]);
                if (withCovariances) {
                    transform(
                            information,
                            Arrays.stream(update.row()).map(each -> -each).toArray(),
                            update.gain());
                    addOuter(information, update.row(), update.row(), 1 / update.variance());
                }
            }
            double[] smoothed = times(step.covariance(), score);
            Arrays.setAll(smoothed, state -> smoothed[state] + step.mean()[state]);
            states[at] =
                    new State(smoothed, withCovariances ? smoothed(step.covariance(), information) : new double[0][]);
            double ofLast = score[size - 1];
            Arrays.setAll(score, state -> score[state] + ofLast * step.added()[state]);
            if (withCovariances) {
                transform(information, step.added(), last());
            }
        }
        return List.of(states);
    }

    private double[][] smoothed(double[][] predicted, double[][] information) {
        double[][] result = new double[size][];
        for (int i = 0; i < size; i++) {
            double[] own = predicted[i];
            double[] learnt = times(predicted, times(information, own));
            Arrays.setAll(learnt, j -> own[j] - learnt[j]);
            result[i] = learnt;
        }
        return result;
    }
}
