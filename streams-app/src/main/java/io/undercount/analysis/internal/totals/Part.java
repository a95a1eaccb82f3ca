package io.undercount.analysis.internal.totals;

import java.util.List;

/** The figures of a breakdown. Their order is stored, so add only at the end. */
public enum Part {
    REPORTED,
    LATE,
    SILENT,
    UNTESTED,
    UNCONFIRMED,
    /** The infections that never became a case. */
    UNREPORTED,
    EXCESS,
    /** This and the next hold on each day, and are not shared among the days. */
    POPULATION,
    /** How many regions with counts of their own it is the sum of. */
    PLACES,

    /** The rest belong to one region's rows, and are not passed to its parent. This is the most places on any day. */
    MOST_PLACES,
    /** What would have been reported at the share of the first month. */
    AT_FIRST_SHARE,
    /** That month's first day. */
    FIRST_MONTH,
    LAG,
    /** What its days add to the ends of a scenario's range. */
    SCENARIO_LOW,
    SCENARIO_HIGH;

    public static final List<Part> MISSED = List.of(LATE, SILENT, UNTESTED, UNCONFIRMED, UNREPORTED);
}
