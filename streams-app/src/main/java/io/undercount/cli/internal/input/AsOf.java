package io.undercount.cli.internal.input;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.undercount.avro.SariReport;
import io.undercount.schemas.Report;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Passes on only the reports that had come by the end of a day. A row without {@code reported_at} counts as reported on
 * that day, if its period had ended by then.
 */
public final class AsOf implements Consumer<Report> {
    /** Rows that are dated from this on had no date of their own. */
    private final Instant loadingBegan = Instant.now().truncatedTo(ChronoUnit.MILLIS);

    private final LocalDate day;
    private final Consumer<Report> next;
    private final Consumer<String> warnings;
    private final Map<String, Boolean> datedSeries = new HashMap<>();
    private boolean warned;

    /** Make it before the files are read. */
    public AsOf(LocalDate day, Consumer<Report> next, Consumer<String> warnings) {
        this.day = day;
        this.next = next;
        this.warnings = warnings;
    }

    @Override
    public void accept(Report report) {
        Instant reportedAt = requireNonNull(report.reportedAt());
        boolean dated = reportedAt.isBefore(loadingBegan);
        if (!warned && datedSeries.computeIfAbsent(report.topic().name() + report.series(), first -> dated) != dated) {
            warned = true;
            warnings.accept("Some rows of a series have reported_at and some none, as at " + report.describe()
                    + ". Those without count as known on " + day + ", and replace what was published by then.");
        }
        if (dated) {
            if (!LocalDate.ofInstant(reportedAt, ZoneOffset.UTC).isAfter(day)) {
                next.accept(report);
            }
        } else if (!periodEnd(report).isAfter(day)) {
            // The same distance into that day keeps the order of the files.
            next.accept(report.datedAt(
                    day.atStartOfDay(ZoneOffset.UTC).toInstant().plus(Duration.between(loadingBegan, reportedAt))));
        }
    }

    private LocalDate periodEnd(Report report) {
        return requireNonNullElse(report.firstDay(), day).plusDays(report.value() instanceof SariReport ? 6 : 0);
    }
}
