package io.undercount.analysis.sari;

import io.undercount.avro.Measure;
import java.time.LocalDate;

/** A region's daily feed, as the SARI estimates need it. */
@FunctionalInterface
public interface ReportedTotals {
    /** The count from the feed's start to a day; NaN if it has none by then. */
    double upTo(Measure measure, LocalDate day);

    /** Whether that count lacks no more than a week of days in a row. */
    default boolean isWholeUpTo(Measure measure, LocalDate day) {
        return true;
    }
}
