package io.undercount.connectors;

import io.undercount.schemas.Feed;
import io.undercount.schemas.WeekCalendar;
import java.time.Instant;

/**
 * What a file does not say about itself.
 *
 * @param calendar the calendar of rows that name none
 * @param loadedAt the present, and the {@code reported_at} of rows that have none
 */
public record ReadOptions(Feed feed, WeekCalendar calendar, Instant loadedAt) {}
