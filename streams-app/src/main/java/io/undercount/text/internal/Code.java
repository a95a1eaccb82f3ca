package io.undercount.text.internal;

import java.util.List;
import java.util.Locale;

/**
 * What a reason or a summary says. Each code has a sentence in every {@code messages_*.properties}. Codes are stored in
 * results, so one that has been released keeps its name and its arguments.
 */
public enum Code {
    // Parts of sentences
    LITERAL,
    CLAUSES,
    LIST_AND,
    LIST_MORE,
    AGE_GROUP_OF,
    IN_WEEK,
    BETWEEN_WEEKS,
    COUNT_BETWEEN,

    // Sums of age groups
    AGES_IN_TWO_CALENDARS,
    AGES_HOLD_A_TOTAL,
    AGES_OVERLAP,
    AGES_LACK_A_TOTAL,
    AGES_LEFT_OUT,
    AGES_BETWEEN,
    AGES_FROM,

    // Sums of regions
    CHILDREN_IN_TWO_CALENDARS,
    CHILDREN_LACK_THE_AGES,
    TOO_MUCH_MISSING,
    TOTAL_LACKS,
    TOTAL_LACKS_ESTIMATED,
    GRANDCHILDREN,
    CHILD_AND_OTHERS,
    CHILD_LONG_GONE,
    TOO_FEW_REPORT,
    THE_CONFIRMED_COUNT,
    CONFIRMED_LACKS,

    // Weeks and pathogens
    TOTAL_ABOVE_POPULATION,
    TESTED_NOT_REPORTED,
    NOBODY_TESTED,
    TOTAL_NOT_KNOWN,
    CONFIRMED_NOT_KNOWN,
    CONFIRMED_ABOVE_TESTED,

    // Episodes
    NO_EXPECTATION,
    NO_BASELINE,
    NO_WEEK_COMPARED,
    NO_TOTAL_SINCE_RUPTURE,
    DAILY_FEED_HAS_GAPS,
    NO_NOVELTY,
    NOTHING_CONFIRMED,
    TOO_FEW_WEEKS_TO_TEST,
    EXCESS_WITHIN_CONFIRMED,
    RESULTS_STILL_TO_COME,
    RATE_LEAVES_OUT_WEEKS,
    EXCESS_BUT,
    EXCESS_IS,
    MOSTLY,
    PARTLY,
    EXCESS_MOSTLY_UNCONFIRMED,
    CONFIRMED_DID_NOT_RISE,
    POSITIVITY_DID_NOT_RISE,
    TOO_FEW_CONFIRMED,
    MOSTLY_TESTED_NEGATIVE,
    SHORT_HISTORY,
    REGIONS_ESTIMATED,
    PROVED_NEW_LEVEL,
    WEEKS_PROVISIONAL,
    SEEN_IN_GROUP,
    SEEN_IN_GROUPS,
    ALSO,

    // Alerts of weekly series
    UNDER_REPORTING,
    IN_AN_EXCESS_THAT_IS,
    CHECK_TESTING,
    EXCESS_OF_OTHERS,
    UNEXPLAINED_EXCESS,
    CONFIRMED_NOT_REPORTED,
    NONE_CONFIRMED,
    NONE_CONFIRMED_AS,
    NEW_LEVEL,
    LEVEL_STEP,
    LEVEL_RETURN,
    LEVEL_TREND,
    LEVEL_CALM,
    OVER_LIMITS,
    FILES_DISAGREE,

    // Alerts of names, dates and silence
    ALIAS_CLASH,
    MERGE_HIDES_CHILDREN,
    DAILY_CASES,
    WEEKLY_COUNTS,
    STRAY_DATE,
    SERIES_SILENT,
    FEED_SILENT,

    // Daily series
    TAKEN_BACK,
    BACKLOG,
    REUSED_CASE_IDS,
    NO_CASES_TO_COMPARE,
    NO_SETTLED_DAY,
    COMPARED_IN_PARTS,
    CASES_ARE,
    TOO_FEW_CASES,
    NO_CLEAR_PEAK,
    CURVES_NOT_ALIKE,
    LAG_BEYOND_SEARCH,
    LAGS_ALIKE,
    REPORTING_LAG,
    LAG_ALLOWED,
    LAG_RESTS_ON_DUMP,
    SPATIAL_DIVERGENCE,

    // Incomplete reporting
    LOOKS_INCOMPLETE,
    DELAYS_NOT_LEARNT,
    NOBODY_REPORTED,
    WEEK_FELL_SHORT,
    WEEK_CATCHES_UP,
    RANGE_TOO_WIDE,
    SHORT_WEEKS_LEFT_OUT,
    COVERAGE_FELL,
    COUNT_FELL_SHORT,
    MAY_BE_LATE,
    ASK_WHO_REPORTED,
    WEEKS_CAUGHT_UP,
    PUBLICATION_BATCH,
    PUBLICATION_CUT,
    PUBLICATION_STALE,
    DAILY_COVERAGE_FELL,
    COUNTS_FROZEN,
    DAYS_CAUGHT_UP,
    FEED_TURNED_WEEKLY,
    TOTAL_CUT,

    // Ascertainment
    NO_DEATHS_FEED,
    FIRST_COUNT_IS_BACKLOG,
    CHILDREN_LACK_DEATHS,
    DAYS_LACK_COUNTS,
    NO_DEATH_YET,
    NO_OUTCOME_YET,
    TOO_FEW_DEATHS,
    DELAY_DOES_NOT_FIT,
    RESTS_ON_PART,
    STARTS_IN_MID_EPIDEMIC,
    NO_RECENT_DEATH,
    RECENT_DEATHS_LEFT_OUT,
    NO_RECENT_OUTCOME,
    LOW_ASCERTAINMENT,

    // Models
    MODEL_GAP,
    GAP_NOT_SURE_SINCE,
    MODEL_DOES_NOT_FIT,
    SCENARIO_NOT_FITTED,
    INFECTS_TOO_MANY,
    TOO_FEW_DAYS,
    NOTHING_TO_FIT,
    REGION_NOT_IN_FEED,
    NO_ROUTE,
    TRAVEL_MISSING,

    // The course of an alert
    RETRACTED,
    REPORTS_RESUMED,
    REPLACED_BY_WIDER,
    REPLACED_BY_MOVED,
    ERASED,
    ANALYSIS_FAILED,
    ANALYSIS_SUCCEEDED;

    private final String key = name().toLowerCase(Locale.ROOT);

    /** An argument is a number, a {@link Message}, a list, or anything else as its text. */
    public Message with(Object... arguments) {
        return new Message(this, List.of(arguments));
    }

    String key() {
        return key;
    }
}
