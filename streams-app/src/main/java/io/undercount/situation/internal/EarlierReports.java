package io.undercount.situation.internal;

import io.undercount.analysis.Analysis;
import io.undercount.analysis.internal.engine.Batch;
import io.undercount.analysis.internal.engine.Reports;
import io.undercount.analysis.internal.series.ReportValues;
import io.undercount.analysis.ledger.Subject;
import io.undercount.avro.Alert;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.EpiWeek;
import io.undercount.schemas.ResultKind;
import io.undercount.schemas.WeekCalendar;
import java.time.Duration;
import java.time.LocalDate;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;

/** The reports as they stood at an earlier point. */
public final class EarlierReports {
    private EarlierReports() {}

    public static Reports upTo(Reports reports, EpiWeek last) {
        LocalDate lastDay = WeekCalendar.EPI.lastDayOf(last);
        return reports.where((subject, chunk) -> {
            ReportValues<?> values = ReportValues.of(subject, chunk);
            return observation -> values.weekOf(observation)
                    .map(week -> week.compareTo(last) <= 0)
                    .orElseGet(() -> !values.lastDayOf(observation).isAfter(lastDay));
        });
    }

    /** The alerts that were active a week before a frame's. */
    public static List<Alert> alertsBefore(Analysis analysis, Reports reports, Frame frame, LocalDate today) {
        Reports earlier = upTo(withoutLastRevisions(reports), frame.calendar().plusWeeks(frame.week(), -1));
        List<ResultKind<?>> kinds = List.of(Catalogue.ALERTS);
        return new Batch(analysis.methods().runner(), earlier, today, Snapshot.MOST_BYTES)
                .run(subject -> true, kinds, findings -> findings.rows(Catalogue.ALERTS)).stream()
                        .flatMap(Collection::stream)
                        .filter(AlertOrder::isActive)
                        .sorted(Comparator.comparing(Alert::getAlertId))
                        .toList();
    }

    /** Without the last week's, where a subject has reports from before them. */
    private static Reports withoutLastRevisions(Reports reports) {
        Map<Subject, Long> firsts = new HashMap<>();
        LongSummaryStatistics times = new LongSummaryStatistics();
        for (Subject subject : reports.subjects()) {
            reports.forEach(subject, observation -> {
                firsts.merge(subject, observation.reportedAt(), Math::min);
                times.accept(observation.reportedAt());
            });
        }
        long earlier = times.getMax() - Duration.ofDays(6).toMillis();
        return reports.where((subject, chunk) -> {
            long end = firsts.getOrDefault(subject, Long.MAX_VALUE) <= earlier ? earlier : Long.MAX_VALUE;
            return observation -> observation.reportedAt() <= end;
        });
    }
}
