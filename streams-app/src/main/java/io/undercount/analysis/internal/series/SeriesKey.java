package io.undercount.analysis.internal.series;

import io.undercount.analysis.ledger.Subject;
import io.undercount.avro.Measure;
import io.undercount.schemas.Feed;
import io.undercount.schemas.Keys;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One series of reports.
 *
 * @param measure null in a daily feed, whose reports hold cases and deaths together
 * @param ageGroup null for all ages
 */
public record SeriesKey(
        String region,
        Feed feed,
        @Nullable Measure measure,
        @Nullable String ageGroup) {

    /** The series that a chunk of a subject is part of. A worker's case counts as a series of its own. */
    public static SeriesKey ofChunk(Subject subject, String chunk) {
        List<String> parts = Keys.parts(chunk);
        String ageGroup = parts.get(0).equals(ReportedWeeks.AGES) ? parts.get(2) : null;
        Feed feed = ageGroup != null ? Feed.SARI : Feed.named(parts.get(0)).orElse(Feed.HCW);
        return new SeriesKey(subject.name(), feed, feed == Feed.SARI ? Measure.valueOf(parts.get(1)) : null, ageGroup);
    }
}
