package io.undercount.situation.internal;

import java.util.List;

/** The last two weeks against the two before. */
public enum Trend {
    UNKNOWN,
    FALLING,
    /** No change that is both clear and large. */
    STEADY,
    RISING;

    private static final double LEAST_RATIO = 1.1;
    private static final double STANDARD_ERRORS = 2;

    /** Counts vary as Poisson's do, and what is estimated of them adds its own uncertainty. */
    static Trend of(List<Point> weeks) {
        if (weeks.size() < 4) {
            return UNKNOWN;
        }
        List<Point> four = weeks.subList(weeks.size() - 4, weeks.size());
        double before = four.get(0).whole().value() + four.get(1).whole().value();
        double now = four.get(2).whole().value() + four.get(3).whole().value();
        if (Double.isNaN(before + now)) {
            return UNKNOWN;
        }
        double variance =
                before + now + four.stream().mapToDouble(Point::wholeVariance).sum();
        boolean clear = Math.abs(now - before) > STANDARD_ERRORS * Math.sqrt(variance)
                && Math.max(now, before) >= LEAST_RATIO * Math.min(now, before);
        if (clear
                && now > before
                && (four.get(3).isLowerBound() || four.stream().noneMatch(Point::isLowerBound))) {
            return RISING;
        }
        // Weeks that are still filling up always seem to fall, and those after a shortfall seem to rise.
        return four.stream().anyMatch(Point::isLowerBound) ? UNKNOWN : clear ? FALLING : STEADY;
    }
}
