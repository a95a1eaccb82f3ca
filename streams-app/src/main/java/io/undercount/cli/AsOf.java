package io.undercount.cli;

import static java.util.Objects.requireNonNullElse;

import io.undercount.avro.SariReport;
import io.undercount.schemas.EpiWeek;
import io.undercount.schemas.Report;
import io.undercount.schemas.WeekCalendar;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;

/**
 * Passes on only the reports that had come by the end of a day. A row without {@code reported_at} counts as reported on
 * that day, if its period had ended by then.
 *
 * @param loadingBegan rows that are dated from this on had no date of their own
 */
record AsOf(LocalDate day, Instant loadingBegan, Consumer<Report> next) implements Consumer<Report> {

    @Override
    public void accept(Report report) {
        SpecificRecord value = report.value();
        int field = value.getSchema().getField("reported_at").pos();
        Instant reportedAt = (Instant) value.get(field);
        if (reportedAt.isBefore(loadingBegan)) {
            if (!LocalDate.ofInstant(reportedAt, ZoneOffset.UTC).isAfter(day)) {
                next.accept(report);
            }
        } else if (!periodEnd(value).isAfter(day)) {
            // The same distance into that day keeps the order of the files.
            value.put(
                    field,
                    day.atStartOfDay(ZoneOffset.UTC).toInstant().plus(Duration.between(loadingBegan, reportedAt)));
            next.accept(report);
        }
    }

    private LocalDate periodEnd(SpecificRecord report) {
        if (report instanceof SariReport weekly) {
            return WeekCalendar.of(weekly.getCalendar())
                    .lastDayOf(new EpiWeek(weekly.getEpiYear(), weekly.getEpiWeek()));
        }
        return requireNonNullElse(
                (LocalDate) report.get(report.getSchema().getField("date").pos()), day);
    }
}
