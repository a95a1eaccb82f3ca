package io.undercount.analysis.internal.totals;

/** What a breakdown rests on, or what it lacks. A sum has the notes of all its parts. Their order is stored, so add only at the end. */
@SuppressWarnings("EnumOrdinal")
public enum Note {
    // Whether it has a figure
    ESTIMATED,
    NOT_ESTIMATED,
    HAS_EXCESS,
    HAS_LAG,
    HAS_SCENARIO,
    NO_POPULATION,

    // The methods, by their names in lower case
    NOWCAST,
    COVERAGE,
    SHORTFALL,
    INTERPOLATION,
    POSITIVITY,
    EXCESS,
    DEATHS,
    EXCESS_DEATHS,
    PREVALENCE,
    SEROPREVALENCE,
    WASTEWATER,
    CHILDREN,

    // What a reader should know
    PARTLY_ESTIMATED,
    LACKS_DAYS,
    LACKS_PLACES,
    LACKS_CASES,
    LACKS_CONFIRMED,
    LOWER_BOUND,
    NO_EXPECTATION,
    EXCESS_LEFT_OUT,
    NOT_BLAMED,
    CAPPED,
    DISPUTED,
    ABOVE_POPULATION,
    OUTSIDE_SCENARIO,
    OWN_SIGNALS,

    // What more data would add
    NEEDS_COVERAGE,
    NEEDS_TESTS,
    NEEDS_ALL_CAUSES,
    NEEDS_LEVEL,
    NEEDS_SURVEY,
    NEEDS_POPULATION,
    NEEDS_CURVE,
    // What a reader should know
    LACKS_PARTS;

    long bit() {
        return 1L << ordinal();
    }

    boolean isIn(long notes) {
        return (notes & bit()) != 0;
    }
}
