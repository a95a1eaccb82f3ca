package io.undercount.situation.internal;

import io.undercount.epi.forecast.internal.Outlook;
import io.undercount.epi.stats.Estimate;
import java.util.List;

/** Whether next week is likely to be above last week, by a forecast's {@code p_rising} at horizon 1. */
public enum Trend {
    UNKNOWN,
    FALLING,
    /** It is not clear which way it goes. */
    STEADY,
    RISING;

    static Trend of(double chanceOfRise) {
        return Double.isNaN(chanceOfRise)
                ? UNKNOWN
                : chanceOfRise > Outlook.CLEAR ? RISING : chanceOfRise < 1 - Outlook.CLEAR ? FALLING : STEADY;
    }

    /** For a curve that has no rows of forecasts, such as a sum that no parent holds. The same model forecasts it, with nothing learnt. */
    static Trend of(List<Point> weeks) {
        List<Outlook.Week> counts = weeks.stream()
                .map(week -> new Outlook.Week(
                        new Estimate(
                                week.whole().value(),
                                week.whole().low(),
                                week.whole().high()),
                        week.isLowerBound()))
                .toList();
        return weeks.isEmpty() ? UNKNOWN : of(Outlook.alone(counts).chanceOfRise(1));
    }
}
