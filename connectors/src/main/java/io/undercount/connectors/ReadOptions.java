package io.undercount.connectors;

import io.undercount.avro.DateBasis;
import io.undercount.schemas.Feed;
import io.undercount.schemas.WeekCalendar;
import java.time.Instant;

/**
 * What a file does not say about itself.
 *
 * @param calendar the calendar of rows that name none
 * @param basis the date basis of rows that name none
 * @param gapsInNextCount whether days without a row are part of the next count, rather than missing
 * @param loadedAt the present, and the {@code reported_at} of rows that have none
 */
public record ReadOptions(
        Feed feed, WeekCalendar calendar, DateBasis basis, boolean gapsInNextCount, Instant loadedAt) {

    /** With the defaults. */
    public ReadOptions(Feed feed, Instant loadedAt) {
        this(feed, WeekCalendar.EPI, DateBasis.report, false, loadedAt);
    }
}
