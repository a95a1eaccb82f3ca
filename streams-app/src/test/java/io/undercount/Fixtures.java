package io.undercount;

import io.undercount.analysis.Analysis;
import io.undercount.analysis.BatchAnalysis;
import io.undercount.avro.Alert;
import io.undercount.avro.AlertRule;
import io.undercount.avro.Calendar;
import io.undercount.avro.DailyReport;
import io.undercount.avro.DateBasis;
import io.undercount.avro.HcwCase;
import io.undercount.avro.Measure;
import io.undercount.avro.SariReport;
import io.undercount.avro.SignalReport;
import io.undercount.avro.Span;
import io.undercount.cli.AllSettings;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.EpiWeek;
import io.undercount.schemas.Report;
import io.undercount.schemas.Topic;
import io.undercount.schemas.WeekCalendar;
import io.undercount.settings.Settings;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Reports and settings for tests. */
public final class Fixtures {
    private Fixtures() {}

    /** From {@code key=value} texts. */
    public static Settings settings(String... given) {
        Map<String, String> values = new HashMap<>();
        Stream.of(given).map(text -> text.split("=", 2)).forEach(pair -> values.put(pair[0], pair[1]));
        return new Settings(AllSettings.LIST, values);
    }

    public static Instant at(String date) {
        return LocalDate.parse(date).atStartOfDay(ZoneOffset.UTC).toInstant();
    }

    /** A week of cases, without a publication date. A negative count stands for an unknown one. */
    public static SariReport week(String region, EpiWeek week, long total, long confirmed) {
        return new SariReport(
                region,
                week.year(),
                week.week(),
                Measure.cases,
                total < 0 ? null : total,
                confirmed < 0 ? null : confirmed,
                Calendar.epi,
                null,
                null);
    }

    /** Consecutive weeks, of which the same share is confirmed. */
    public static List<SariReport> weeks(String region, String first, double confirmedShare, long... totals) {
        return IntStream.range(0, totals.length)
                .mapToObj(i -> week(region, WeekCalendar.EPI.plusWeeks(EpiWeek.parse(first), i), totals[i], (long)
                        (totals[i] * confirmedShare)))
                .toList();
    }

    /** The same total in every week from 2010 to 2020-W10, with nothing confirmed. */
    public static List<SariReport> flatYears(String region, long total) {
        return weeks(
                region,
                "2010-W01",
                0,
                LongStream.generate(() -> total).limit(531).toArray());
    }

    public static List<SariReport> reportedOn(String date, List<SariReport> reports) {
        return reports.stream()
                .map(report ->
                        SariReport.newBuilder(report).setReportedAt(at(date)).build())
                .toList();
    }

    /** Consecutive days of a region of "Land", without a publication date. */
    public static List<Report> days(Topic<DailyReport> feed, String region, String first, long... counts) {
        return IntStream.range(0, counts.length)
                .mapToObj(i -> new Report(
                        feed,
                        new DailyReport(
                                region,
                                LocalDate.parse(first).plusDays(i),
                                counts[i],
                                null,
                                null,
                                1,
                                Span.days,
                                DateBasis.report,
                                "Land",
                                null)))
                .toList();
    }

    /** Changes each daily report in place. */
    public static List<Report> with(Consumer<DailyReport> change, List<Report> reports) {
        reports.forEach(report -> change.accept((DailyReport) report.value()));
        return reports;
    }

    public static long[] counts(int length, IntToLongFunction count) {
        return IntStream.range(0, length).mapToLong(count).toArray();
    }

    public static Report workerCase(String id, String region, String date, String reportedOn) {
        return new Report(
                Catalogue.HCW_CASES,
                new HcwCase(
                        id,
                        region,
                        date == null ? null : LocalDate.parse(date),
                        date == null,
                        DateBasis.report,
                        "Land",
                        at(reportedOn)));
    }

    /** Weekly reports need no topic. */
    public static Report report(Object report) {
        if (report instanceof SignalReport signal) {
            return new Report(Catalogue.SIGNALS, signal);
        }
        return report instanceof SariReport weekly ? new Report(Catalogue.SARI, weekly) : (Report) report;
    }

    /** By a clock that stands before all the data, so that it finds nothing silent. */
    public static BatchAnalysis analysed(Settings settings, List<?>... reports) {
        return analysedOn("2000-01-01", settings, reports);
    }

    public static List<Alert> alerts(BatchAnalysis batch, AlertRule rule) {
        return batch.rows(Catalogue.ALERTS).stream()
                .filter(alert -> alert.getRule() == rule)
                .toList();
    }

    public static BatchAnalysis analysedOn(String today, Settings settings, List<?>... reports) {
        BatchAnalysis batch = new BatchAnalysis(new Analysis(settings), LocalDate.parse(today));
        Stream.of(reports).flatMap(List::stream).map(Fixtures::report).forEach(batch::add);
        return batch;
    }
}
