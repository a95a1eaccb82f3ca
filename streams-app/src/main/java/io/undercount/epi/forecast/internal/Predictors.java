package io.undercount.epi.forecast.internal;

import static io.undercount.epi.forecast.internal.RootCurve.known;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What a series' change after one week is predicted from: its own last changes, its siblings', and what other years have had. */
final class Predictors {
    static final int COUNT = 16;

    /** The weekly change of a root, as a share of it, that comes even when all is calm. */
    private static final double DRIFT = 0.025;

    private static final int QUARTER = 13;

    private final RootCurve own;
    private final RootCurve siblings;
    private final int week;
    private final double[] changes;
    private final double[] common;
    private final double level;
    private final double noisy;
    private final double movement;
    private final double[] @Nullable [] byHorizon = new double[ForecastModel.HORIZONS][];

    /** The week needs a count. */
    Predictors(RootCurve own, RootCurve siblings, int week) {
        this.own = own;
        this.siblings = siblings;
        this.week = week;
        level = own.mean(week - 2, week);
        noisy = shareOfNoise(own);
        changes = changesOf(own);
        common = changesOf(siblings);
        double clear = 1 - shareOfNoise(siblings);
        // A series that is ahead of its siblings stands in for them.
        Arrays.setAll(
                common,
                lag -> Double.isNaN(common[lag] + clear) ? (1 - noisy) * known(changes[lag]) : clear * common[lag]);
        double ownMovement = movementOf(own, 7);
        double shared = movementOf(siblings, 5);
        movement = (ownMovement + (Double.isNaN(shared) ? ownMovement : shared)) / 2;
    }

    private double[] changesOf(RootCurve curve) {
        return new double[] {
            curve.at(week) - curve.at(week - 1),
            curve.at(week - 1) - curve.at(week - 2),
            (curve.at(week - 2) - curve.at(week - 4)) / 2
        };
    }

    /** How much of a week's change is chance. A rise or a fall that stands out is none, however small the counts. */
    private double shareOfNoise(RootCurve curve) {
        double root = curve.mean(week - 2, week);
        double noise = curve.noise(root);
        double trend = Math.max(0, Math.pow(known(curve.at(week) - curve.at(week - 3)), 2) - 6 * noise) / 9;
        return noise / (noise + trend + Math.pow(1.5 * DRIFT * root, 2));
    }

    /** The mean square of the last changes, as far as it is well beyond chance. */
    private double movementOf(RootCurve curve, int weeks) {
        double sum = 0;
        int count = 0;
        for (int then = week; then > week - weeks; then--) {
            double change = curve.at(then) - curve.at(then - 1);
            sum += known(change * change);
            count += Double.isNaN(change) ? 0 : 1;
        }
        return Math.max(0, sum / count - 3 * curve.noise(curve.mean(week - weeks, week)));
    }

    /** The array is shared, and must not be changed. */
    double[] at(int ahead) {
        double[] values = byHorizon[ahead - 1];
        if (values == null) {
            values = valuesAt(ahead);
            byHorizon[ahead - 1] = values;
        }
        return values;
    }

    private double[] valuesAt(int ahead) {
        double apart =
                own.at(week) - siblings.at(week) - own.mean(week - QUARTER, week) + siblings.mean(week - QUARTER, week);
        // A series without other years of its own has its siblings'.
        RootCurve history = own.usual(week).years() == 0 ? siblings : own;
        double ownGap = history.usual(week).levelGap();
        double commonGap = siblings.usual(week).levelGap();
        double[] values = {
            (1 - noisy) * changes[0],
            (1 - noisy) * changes[1],
            (1 - noisy) * changes[2],
            noisy * changes[0],
            noisy * changes[1],
            noisy * changes[2],
            common[0],
            common[1],
            common[2],
            (1 - noisy) * history.usualChange(week, ahead),
            siblings.usualChange(week, ahead),
            ownGap,
            Double.isNaN(commonGap) ? ownGap : commonGap,
            apart,
            siblings.usual(week + ahead).holiday() - siblings.usual(week).holiday(),
            siblings.usual(week - 1).holiday()
        };
        Arrays.setAll(values, place -> known(values[place]));
        return values;
    }

    /** Before anything is learnt: noise is averaged out, a damped trend goes on, and so does half of the usual course. */
    static double[] prior(int ahead) {
        double trend = Math.pow(ahead, 0.6);
        return new double[] {0.05, 0, 0, -0.75, -0.5, -0.5, 0.25 * trend, 0.1 * trend, 0, 0, 0.5, 0, 0, 0, 0.7, 0};
    }

    /** The variance of the mean ahead. It grows with the level, and with how fast things have been moving. */
    double variance(int ahead) {
        return Math.pow(ahead, 1.4) * (Math.pow(DRIFT * level, 2) + known(movement))
                + own.noise(level) * (1 - 0.7 * noisy);
    }

    /** That of a count around its mean. */
    double noise() {
        return own.noise(level);
    }
}
