package io.undercount.bulletin.internal;

import static java.util.Objects.requireNonNullElse;

import io.undercount.analysis.Analysis;
import io.undercount.analysis.internal.engine.Reports;
import io.undercount.analysis.internal.series.ReportValues;
import io.undercount.analysis.ledger.Subject;
import io.undercount.avro.Alert;
import io.undercount.avro.AlertRule;
import io.undercount.avro.AlertState;
import io.undercount.avro.Measure;
import io.undercount.geography.internal.Geography;
import io.undercount.output.internal.Provenance;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.EpiWeek;
import io.undercount.schemas.WeekCalendar;
import io.undercount.settings.BadSettingException;
import io.undercount.situation.internal.RegionStatus;
import io.undercount.situation.internal.Results;
import io.undercount.situation.internal.Selection;
import io.undercount.situation.internal.Situation;
import io.undercount.situation.internal.Snapshot;
import io.undercount.situation.internal.Total;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes bulletins from reports. Files and the service go the same way, and so give the same page. */
public final class Bulletins {
    private final Analysis analysis;
    private final Geography geography;

    public Bulletins(Analysis analysis, Geography geography) {
        this.analysis = analysis;
        this.geography = geography;
    }

    /** One at a time, since each analyses all regions. */
    public synchronized String html(Reports reports, Edition edition, @Nullable LocalDate asOf) {
        LocalDate today = requireNonNullElse(asOf, LocalDate.now(ZoneOffset.UTC));
        Reports wanted = edition.week() == null ? reports : upTo(reports, edition.week());
        Week now = analyse(wanted, edition.measure(), today);
        EpiWeek week = Optional.ofNullable(edition.week())
                .filter(now.situation()::endsIn)
                .or(now.situation()::week)
                .orElseThrow(() -> new BadSettingException("there are no counts for a bulletin"
                        + (edition.week() == null ? "" : " up to " + edition.week())));
        if (edition.week() != null && !edition.week().equals(week)) {
            throw new BadSettingException(
                    "no region has a count for " + edition.week() + "; the latest week before it is " + week);
        }
        Reports earlier =
                upTo(aWeekEarlier(wanted), now.situation().calendar(week).plusWeeks(week, -1));
        return new BulletinPage(now, week, alertsOf(new Snapshot(analysis, earlier, today)), edition, today)
                .html(Provenance.of(analysis, reports));
    }

    private Week analyse(Reports reports, @Nullable Measure wanted, LocalDate today) {
        Snapshot results = new Snapshot(analysis, reports, today);
        Measure measure = requireNonNullElse(wanted, Measure.cases);
        List<RegionStatus> regions = Situation.statuses(results, Selection.of(measure));
        if (wanted == null && Situation.usualMeasure(regions) != measure) {
            measure = Measure.deaths;
            regions = Situation.statuses(results, Selection.of(measure));
        }
        Situation situation = new Situation(regions, geography::of);
        Map<String, RegionStatus> pathogens = new TreeMap<>();
        for (Total total :
                situation.total().filter(whole -> whole.added() == 0).stream().toList()) {
            for (String pathogen : RegionStatus.of(results, total.region(), Selection.of(measure))
                    .choices()
                    .pathogens()) {
                pathogens.put(pathogen, RegionStatus.of(results, total.region(), new Selection(measure, "", pathogen)));
            }
        }
        return new Week(
                situation,
                measure,
                pathogens,
                alertsOf(results),
                active(results).filter(Bulletins::isAboutData).count());
    }

    /** The active ones. Those about feeds and data are for operators. */
    private static List<Alert> alertsOf(Results results) {
        return active(results).filter(alert -> !isAboutData(alert)).toList();
    }

    private static Stream<Alert> active(Results results) {
        return results.all(Catalogue.ALERTS, "").stream().filter(alert -> alert.getState() == AlertState.ACTIVE);
    }

    private static boolean isAboutData(Alert alert) {
        return alert.getRule() == AlertRule.SILENT_FEED || alert.getRule() == AlertRule.DATA_QUALITY;
    }

    private static Reports upTo(Reports reports, EpiWeek last) {
        LocalDate lastDay = WeekCalendar.EPI.lastDayOf(last);
        return reports.where((subject, chunk) -> {
            ReportValues<?> values = ReportValues.of(subject, chunk);
            return observation -> values.weekOf(observation)
                    .map(week -> week.compareTo(last) <= 0)
                    .orElseGet(() -> !values.lastDayOf(observation).isAfter(lastDay));
        });
    }

    /** Without the last week's revisions, where a subject has reports from before them. */
    private static Reports aWeekEarlier(Reports reports) {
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
