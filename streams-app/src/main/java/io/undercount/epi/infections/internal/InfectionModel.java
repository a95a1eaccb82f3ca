package io.undercount.epi.infections.internal;

import io.undercount.epi.infections.internal.Measurement.Source;
import io.undercount.epi.stats.Estimate;
import io.undercount.epi.stats.Samples;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Fits a region's infections to all its evidence. The logarithms of its cases, of the share that is reported, of the fatality
 * and of each signal's bias are random walks by week. The measurements are not linear in those, so the model is linearised around
 * its last fit and smoothed again, as by Gauss and Newton. Each round also weights outliers down, as Student's t would.
 */
final class InfectionModel {
    /** The states. Infections are the cases over the share, and the last state is those before the week, over {@link #scale}. */
    static final int CASES = 0;

    static final int SHARE = 1;
    private static final int BIASES = 2;
    private static final int SO_FAR = BIASES + Source.values().length;
    static final int STATES = SO_FAR + 1;

    /** A week's step in each, as a standard deviation. The biases are those of the sources, with the fatality first. */
    private static final double[] STEPS = {0.5, 0.08, 0.08, 0.02, 0.01, 0.03, 0};

    /** This part of a week's change in cases may be one of testing. So the share can move fast when testing starts or ends. */
    private static final double CHANGE_OF_TESTING = 0.25;

    /** How well the days of a positive test are known, and the share of the infected that a serosurvey finds. */
    private static final double PREVALENCE_BIAS = 0.12;

    private static final double SEROPREVALENCE_BIAS = 0.2;
    private static final double CASE_NOISE = 0.05;
    private static final double NOT_KNOWN = 10;
    private static final double DEGREES_OF_FREEDOM = 4;
    private static final int ROUNDS = 8;

    /** A linearisation holds for no longer a step than this. */
    private static final double LONGEST_STEP = 1.5;

    /** It is added to small counts, whose logarithms would otherwise be biased. */
    private static final double OFFSET = 2;

    /** A week without cases has an estimate if a measurement lies within so many. */
    private static final int REACH = 3;

    private final InfectionEvidence evidence;
    private final Timeline timeline;
    private final List<List<Measurement>> byWeek = new ArrayList<>();
    private final BitSet informed = new BitSet();
    private final int firstDeaths;
    private final double[][] fit;
    private final double[] rates;
    private final double[] before;
    private double scale = 1;

    /** Those infected before the first day. */
    private double earlier;

    private boolean first = true;

    InfectionModel(InfectionEvidence evidence, Timeline timeline) {
        this.evidence = evidence;
        this.timeline = timeline;
        int weeks = timeline.weeks();
        for (int week = 0; week < weeks; week++) {
            byWeek.add(new ArrayList<>());
            informed.set(week, timeline.known(evidence.cases(), week).length > 0);
        }
        for (Measurement each : evidence.measurements()) {
            int week = timeline.weekOf(each.centre());
            if (week >= 0 && week < weeks) {
                byWeek.get(week).add(each);
                if (each.source() != Source.SEROPREVALENCE) {
                    informed.set(Math.max(0, week - REACH), week + REACH + 1);
                }
            }
        }
        firstDeaths = IntStream.range(0, weeks)
                .filter(week ->
                        byWeek.get(week).stream().anyMatch(each -> each.source() == Source.DEATHS && each.value() > 0))
                .findFirst()
                .orElse(0);
        fit = new double[weeks][STATES];
        rates = new double[weeks];
        before = new double[weeks + 1];
    }

    @SuppressWarnings("EnumOrdinal") // The states are in the order of the sources.
    static int biasOf(Source source) {
        return BIASES + source.ordinal();
    }

    boolean isInformed(int week) {
        return informed.get(week);
    }

    /** Each week's states. */
    List<KalmanSmoother.State> fit() {
        for (int round = 1; round < ROUNDS; round++) {
            List<KalmanSmoother.State> states = filter().smooth(false);
            for (int week = 0; week < fit.length; week++) {
                double[] old = fit[week];
                double[] now = states.get(week).mean();
                double most = first ? Double.POSITIVE_INFINITY : LONGEST_STEP;
                Arrays.setAll(old, state -> old[state] + Math.max(-most, Math.min(most, now[state] - old[state])));
                rates[week] = Math.exp(old[CASES] - old[SHARE]);
                before[week + 1] = before[week] + daysCounted(week) * rates[week];
            }
            earlier = Math.max(0, states.get(0).mean()[SO_FAR] * scale);
            scale = before[fit.length] + 1;
            first = false;
        }
        return filter().smooth(true);
    }

    private int daysCounted(int week) {
        return informed.get(week) ? timeline.days(week) : 0;
    }

    /** The value and the standard deviation of a state in the first week. */
    Estimate prior(int state) {
        Estimate fatality = evidence.fatality();
        if (state == biasOf(Source.DEATHS) && fatality != null) {
            double sd = Math.max(0.01, Math.log(fatality.high() / fatality.low()) / (2 * InfectionCurve.Z_95));
            return around(Math.log(fatality.value()), sd);
        }
        if (state == biasOf(Source.PREVALENCE) || state == biasOf(Source.SEROPREVALENCE)) {
            return around(0, state == biasOf(Source.PREVALENCE) ? PREVALENCE_BIAS : SEROPREVALENCE_BIAS);
        }
        if (state == SHARE) {
            // Without a level, or without cases, only the share's changes mean anything.
            return around(-1, evidence.givesLevel() && evidence.hasCases() ? NOT_KNOWN / 4 : 0.01);
        }
        return around(0, state == SO_FAR && evidence.fromStart() ? 0 : NOT_KNOWN);
    }

    private static Estimate around(double value, double sd) {
        return new Estimate(value, value - sd, value + sd);
    }

    /** The variance of an error, raised if its value in the last fit is far out. */
    private double robust(double variance, double error) {
        return first
                ? variance
                : Math.max(variance, (DEGREES_OF_FREEDOM * variance + error * error) / (DEGREES_OF_FREEDOM + 1));
    }

    private KalmanSmoother filter() {
        double[] means = new double[STATES];
        double[] variances = new double[STATES];
        for (int state = 0; state < STATES; state++) {
            Estimate prior = prior(state);
            means[state] = prior.value();
            variances[state] = state == biasOf(Source.DEATHS)
                    ? robust(Math.pow(prior.longerArm(), 2), fit[0][state] - prior.value())
                    : Math.pow(prior.longerArm(), 2);
        }
        KalmanSmoother filter = new KalmanSmoother(means, variances);
        for (int week = 0; week < fit.length; week++) {
            if (week > 0) {
                advance(filter, week);
            }
            double[] cases = timeline.known(evidence.cases(), week);
            if (cases.length > 0 && evidence.hasCases()) {
                double[] row = new double[STATES];
                row[CASES] = 1;
                observeCount(
                        filter,
                        row,
                        week,
                        Samples.sum(cases),
                        cases.length * Math.exp(fit[week][CASES]),
                        CASE_NOISE * Math.pow(7.0 / cases.length, 1.5),
                        cases.length);
            }
            for (Measurement each : byWeek.get(week)) {
                observe(filter, each, week);
            }
        }
        return filter;
    }

    private void advance(KalmanSmoother filter, int week) {
        double[] variances = new double[STATES];
        Arrays.setAll(variances, state -> STEPS[state] * STEPS[state]);
        double[] now = fit[week];
        double[] last = fit[week - 1];
        variances[SHARE] += Math.pow(CHANGE_OF_TESTING * (now[CASES] - last[CASES]), 2);
        for (int state : new int[] {CASES, SHARE, biasOf(Source.DEATHS)}) {
            variances[state] = robust(variances[state], now[state] - last[state]);
        }
        variances[biasOf(Source.DEATHS)] *= week > firstDeaths ? 1 : 0;
        double infections = daysCounted(week - 1) * rates[week - 1] / scale;
        double[] added = infectionsRow(infections);
        filter.advance(variances, added, infections - KalmanSmoother.dot(added, last));
    }

    /** The row of the logarithm of infections, times a factor. */
    static double[] infectionsRow(double factor) {
        double[] row = new double[STATES];
        row[CASES] = factor;
        row[SHARE] = -factor;
        return row;
    }

    /** What the last fit predicts of a measurement. */
    private double predicted(Measurement measurement, int week) {
        double bias = Math.exp(fit[week][biasOf(measurement.source())]);
        if (measurement.source() == Source.SEROPREVALENCE) {
            return bias * infectedBy(measurement.centre(), week);
        }
        double sum = 0;
        double[] delays = measurement.delays();
        for (int back = 0; back < delays.length; back++) {
            sum += delays[back] * rates[timeline.nearestWeekOf(measurement.day() - back)];
        }
        return bias * sum;
    }

    private double infectedBy(int day, int week) {
        return earlier + before[week] + (day - timeline.from(week) + 1) * rates[week];
    }

    private void observe(KalmanSmoother filter, Measurement measurement, int week) {
        Source source = measurement.source();
        double[] row = infectionsRow(1);
        row[biasOf(source)] = 1;
        if (source == Source.DEATHS) {
            observeCount(
                    filter,
                    row,
                    week,
                    measurement.value(),
                    predicted(measurement, week),
                    source.noise,
                    Samples.sum(measurement.delays()));
        } else if (source != Source.SEROPREVALENCE) {
            double error = first
                    ? Math.log(measurement.value() / Samples.sum(measurement.delays()))
                    : error(measurement, week);
            filter.observe(row, KalmanSmoother.dot(row, fit[week]) + error, robust(variance(measurement), error));
        } else if (!first) {
            double infected = infectedBy(measurement.centre(), week);
            row = infectionsRow(1 - (earlier + before[week]) / infected);
            row[biasOf(source)] = 1;
            double value = KalmanSmoother.dot(row, fit[week]) + (earlier + before[week]) / infected;
            row[SO_FAR] = scale / infected;
            double error = error(measurement, week);
            filter.observe(row, value + error, robust(variance(measurement), error));
        }
    }

    private double error(Measurement measurement, int week) {
        return Math.log(measurement.value() / predicted(measurement, week));
    }

    private static double variance(Measurement measurement) {
        return Math.pow(measurement.source().noise, 2) + Math.pow(measurement.error(), 2);
    }

    /** A Poisson count of some days with noise beyond that. The first round has no fit to go by, and takes its logarithm. */
    private void observeCount(
            KalmanSmoother filter, double[] row, int week, double count, double mean, double noise, double days) {
        if (first) {
            filter.observe(row, Math.log((count + 0.5) / days), noise * noise + 1 / (count + 0.5));
            return;
        }
        double floored = Math.max(1e-6, mean);
        double error = (Math.log((count + OFFSET) / (floored + OFFSET)) + floored / (2 * Math.pow(floored + OFFSET, 2)))
                * (floored + OFFSET)
                / floored;
        double variance = noise * noise + 1 / floored;
        filter.observe(
                row, KalmanSmoother.dot(row, fit[week]) + error, row[SHARE] == 0 ? variance : robust(variance, error));
    }

    /** By how many standard deviations the fit misses the survey of a week that it misses most. */
    double misfit(int week) {
        return byWeek.get(week).stream()
                .filter(each -> each.source() == Source.PREVALENCE || each.source() == Source.SEROPREVALENCE)
                .mapToDouble(each -> Math.abs(error(each, week)) / Math.sqrt(variance(each)))
                .max()
                .orElse(0);
    }
}
