package io.undercount;

import io.undercount.analysis.Analysis;
import io.undercount.analysis.BatchAnalysis;
import io.undercount.avro.Calendar;
import io.undercount.avro.Measure;
import io.undercount.avro.SariReport;
import io.undercount.cli.AllSettings;
import io.undercount.schemas.EpiWeek;
import io.undercount.schemas.WeekCalendar;
import io.undercount.settings.Settings;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;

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

    @SafeVarargs
    public static BatchAnalysis analysed(Settings settings, List<? extends SpecificRecord>... reports) {
        BatchAnalysis batch = new BatchAnalysis(new Analysis(settings));
        Stream.of(reports).flatMap(List::stream).forEach(batch::add);
        return batch;
    }
}
