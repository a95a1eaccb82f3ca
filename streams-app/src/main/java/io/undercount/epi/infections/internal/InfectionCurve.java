package io.undercount.epi.infections.internal;

import io.undercount.epi.infections.internal.Measurement.Source;
import io.undercount.epi.stats.Estimate;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A region's infections by week, from all its evidence together. Without a level, they are in an arbitrary unit. */
public final class InfectionCurve {
    static final double Z_95 = 1.96;

    /** A share of one half is hardly bent, and one of 1 becomes 0.87. */
    private static final double BEND = 5;

    /** Evidence disagrees if it is this many standard deviations apart. */
    private static final double DISAGREEMENT = 2.5;

    private static final double MOST_WIDENING = 3;

    /** A survey that the fit misses leaves so many weeks on each side in doubt. */
    private static final int WEEKS_IN_DOUBT = 4;

    /** The log of the widest factor that is told; beyond it, nothing is known anyway. */
    private static final double LONGEST_ARM = 7;

    private final InfectionEvidence evidence;
    private final Timeline timeline;
    private final InfectionModel model;
    private final List<KalmanSmoother.State> states;
    private final double[] misfits;
    private final double levelsApart;

    /**
     * The infections of a week that are not among its cases.
     *
     * @param lasting the share of their variance that lies in the level, and so is common to all weeks
     * @param capped whether the evidence alone would give fewer infections than cases
     * @param disputed whether the evidence disagrees, for which the interval has been widened
     */
    public record Missed(Estimate count, double lasting, boolean capped, boolean disputed) {}

    public InfectionCurve(InfectionEvidence evidence, Timeline timeline) {
        this.evidence = evidence;
        this.timeline = timeline;
        model = new InfectionModel(evidence, timeline);
        states = model.fit();
        misfits = IntStream.range(0, states.size()).mapToDouble(model::misfit).toArray();
        levelsApart = Math.sqrt(Stream.of(Source.DEATHS, Source.PREVALENCE, Source.SEROPREVALENCE)
                .filter(source -> source != Source.DEATHS || evidence.fatality() != null)
                .mapToInt(InfectionModel::biasOf)
                .mapToDouble(state -> Math.pow(
                        (states.get(0).mean()[state] - model.prior(state).value())
                                / model.prior(state).longerArm(),
                        2))
                .sum());
    }

    /** Whether a week has cases, or a measurement near it. */
    public boolean isInformed(int week) {
        return model.isInformed(week);
    }

    /** The share of a week's infections that is reported, before it is held below 1. */
    public double share(int week) {
        return Math.exp(states.get(week).mean()[InfectionModel.SHARE]);
    }

    /** The share of a week's infections that end in death. */
    public double fatality(int week) {
        return Math.exp(states.get(week).mean()[InfectionModel.biasOf(Source.DEATHS)]);
    }

    public Missed missed(int week) {
        double apart = Math.max(
                levelsApart,
                Arrays.stream(
                                misfits,
                                Math.max(0, week - WEEKS_IN_DOUBT),
                                Math.min(misfits.length, week + WEEKS_IN_DOUBT + 1))
                        .max()
                        .orElse(0));
        // Cases are evidence too, against a share that is above 1.
        double above = evidence.hasCases() ? Math.log(share(week)) / sdOfShare(week) : 0;
        apart = Math.max(apart, above);
        double widening = apart > DISAGREEMENT ? Math.min(MOST_WIDENING, apart / Z_95) : 1;
        double[][] covariance = states.get(week).covariance();
        double variance = varianceOfInfections(covariance);
        Estimate count = new Estimate(
                quantile(week, 0, variance),
                quantile(week, -Z_95 * widening, variance),
                quantile(week, Z_95 * widening, variance));
        return new Missed(
                count,
                Math.max(0, Math.min(1, 1 - varianceOfInfections(givenBiases(covariance)) / variance)),
                evidence.hasCases() && share(week) > 1,
                apart > DISAGREEMENT);
    }

    private double sdOfShare(int week) {
        return Math.sqrt(Math.max(1e-12, states.get(week).covariance()[InfectionModel.SHARE][InfectionModel.SHARE]));
    }

    private static double varianceOfInfections(double[][] covariance) {
        double[] row = InfectionModel.infectionsRow(1);
        return Math.max(1e-12, KalmanSmoother.dot(row, KalmanSmoother.times(covariance, row)));
    }

    /** What would be left if the fatality and the signals' biases were known. */
    private static double[][] givenBiases(double[][] covariance) {
        double[][] left = KalmanSmoother.copyOf(covariance);
        for (Source source : Source.values()) {
            double[] column = left[InfectionModel.biasOf(source)].clone();
            KalmanSmoother.addOuter(left, column, column, -1 / Math.max(1e-12, column[InfectionModel.biasOf(source)]));
        }
        return left;
    }

    /** No more can be reported than there are, so a share above 1 is moved down to it, and one that nears 1 is bent to stay below it. */
    private double quantile(int week, double arms, double variance) {
        KalmanSmoother.State state = states.get(week);
        double logShare = state.mean()[InfectionModel.SHARE];

        double logRate =
                state.mean()[InfectionModel.CASES] - logShare + Math.min(LONGEST_ARM, arms * Math.sqrt(variance));
        if (!evidence.hasCases()) {
            return timeline.days(week) * Math.exp(logRate);
        }
        double free = Math.min(0, logShare) - arms * sdOfShare(week);
        double cut = Math.min(0, free) - Math.log1p(Math.exp(-BEND * Math.abs(free))) / BEND;
        double rate = Math.exp(logRate + Math.max(0, logShare) + free - cut);
        return rate * (timeline.days(week) - timeline.known(evidence.cases(), week).length * Math.exp(cut));
    }
}
