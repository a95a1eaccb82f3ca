package io.undercount.situation.internal;

import io.undercount.epi.sari.internal.Expectation;

/** How high a week is: against its expected range, or for a pathogen by its share. From lowest to highest. */
public enum Level {
    UNKNOWN,
    USUAL,
    HIGH,
    VERY_HIGH;

    /** ECDC takes 10% positivity as the start of the influenza season. */
    static final double HIGH_SHARE = 0.10;

    private static final double VERY_HIGH_SHARE = 0.25;

    public static Level of(Point week) {
        if (!Double.isNaN(week.share())) {
            return week.share() >= VERY_HIGH_SHARE ? VERY_HIGH : week.share() >= HIGH_SHARE ? HIGH : USUAL;
        }
        double most = week.expected().high();
        if (week.judged() > most) {
            return week.judged() >= 2 * Math.max(1, most) ? VERY_HIGH : HIGH;
        }
        // A week that is still filling up can be known to be high, but not to be usual.
        return week.judged() <= week.surelyUsual()
                        && !week.isLowerBound()
                        && !Expectation.isTooWide(week.expected().value(), week.surelyUsual())
                ? USUAL
                : UNKNOWN;
    }

    public boolean isHigh() {
        return compareTo(HIGH) >= 0;
    }
}
