package io.undercount.epi.sari.internal;

import java.util.function.IntToDoubleFunction;
import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * When a week alarms, and when an episode closes.
 *
 * @param threshold the score above which a week alarms
 * @param leastCases the least count of an alarm's week and the three before it
 * @param quietWeeks this many quiet weeks in a row close an episode
 * @param quietDeparture a week is quiet up to this many standard deviations above its expectation
 */
public record MonitorRules(double threshold, int leastCases, int quietWeeks, double quietDeparture) {

    /** A week is quiet within this quantile of ordinary weeks. */
    public static MonitorRules of(double threshold, int leastCases, int quietWeeks, double quietQuantile) {
        double departure = NormalDistribution.of(0, 1).inverseCumulativeProbability(Math.min(0.999, quietQuantile));
        return new MonitorRules(threshold, leastCases, quietWeeks, departure);
    }

    /** It follows the threshold, so that one setting trades sensitivity for false alarms. */
    public double cusumLimit() {
        return 3 * threshold;
    }

    Cusum cusum() {
        return new Cusum(cusumLimit());
    }

    /** Whether a week is high enough to open an episode. */
    boolean isNotable(IntToDoubleFunction totals, int week, double departure) {
        double cases = 0;
        for (int recent = Math.max(0, week - 3); recent <= week; recent++) {
            double count = totals.applyAsDouble(recent);
            cases += Double.isNaN(count) ? 0 : count;
        }
        return departure > quietDeparture && cases >= leastCases;
    }

    Alarm alarm(RiseScore score, double sd, boolean slowRise, boolean notable) {
        boolean scored = score.value(sd) > threshold;
        if (notable && scored && score.isRising()) {
            return Alarm.SUDDEN_RISE;
        }
        if (notable && slowRise) {
            return Alarm.SLOW_RISE;
        }
        return !scored ? Alarm.NONE : notable ? Alarm.NOT_RISING : Alarm.NOT_HIGH;
    }
}
