package io.undercount.analysis.internal.methods.sari;

import static java.util.Objects.requireNonNullElse;

import io.undercount.analysis.findings.Findings;
import io.undercount.analysis.findings.Timeliness;
import io.undercount.analysis.internal.engine.Checkpoints;
import io.undercount.analysis.internal.engine.Job;
import io.undercount.analysis.internal.engine.Method;
import io.undercount.analysis.internal.hierarchy.DailyFeed;
import io.undercount.analysis.internal.hierarchy.Hierarchy;
import io.undercount.analysis.internal.hierarchy.Region;
import io.undercount.analysis.internal.hierarchy.WeeklyFeed;
import io.undercount.analysis.internal.series.Fields;
import io.undercount.analysis.internal.series.SeriesChange;
import io.undercount.analysis.internal.series.SeriesHeartbeat;
import io.undercount.analysis.internal.series.Week;
import io.undercount.analysis.internal.series.WeekBlock;
import io.undercount.analysis.internal.series.WeeklySeries;
import io.undercount.analysis.internal.series.Weeks;
import io.undercount.analysis.internal.totals.TotalsInput;
import io.undercount.analysis.ledger.Period;
import io.undercount.analysis.ledger.Subject;
import io.undercount.analysis.sari.ReportedTotals;
import io.undercount.avro.Alert;
import io.undercount.avro.Measure;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Feed;
import io.undercount.schemas.Keys;
import io.undercount.schemas.ResultKind;
import io.undercount.settings.Settings;
import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The SARI method, with a job for each measure, since its age groups share their alerts. Its estimates also read the
 * region's daily counts.
 */
public final class SariMethod implements Method {
    private static final List<ResultKind<?>> KINDS = List.of(
            Catalogue.UNDERCOUNTS,
            Catalogue.SARI_WEEKS,
            Catalogue.SARI_ESTIMATES,
            Catalogue.SARI_AGE_WEEKS,
            Catalogue.SARI_AGE_ESTIMATES,
            Catalogue.PATHOGEN_WEEKS,
            Catalogue.SEASONS,
            Catalogue.FORECASTS,
            Catalogue.ALERTS);

    private final Settings settings;
    private final List<Job> jobs;

    public SariMethod(Settings settings, Hierarchy hierarchy) {
        this.settings = settings;
        jobs = Stream.of(Measure.values())
                .map(measure -> new Job(
                        "sari-" + measure,
                        Stream.concat(WeeklyFeed.inputs(measure).stream(), DailyFeed.INPUTS.stream())
                                .toList(),
                        (state, findings) -> {
                            Region region = hierarchy.region(state);
                            DailyTotals daily = new DailyTotals(region, measure);
                            analyse(region, measure, daily, daily.firstChange(), hierarchy::subjectOf, findings);
                        }))
                .toList();
    }

    @Override
    public List<Job> jobs(Subject subject) {
        return subject.kind() == Subject.Kind.REGION ? jobs : List.of();
    }

    /**
     * Brings the results of one measure up to date.
     *
     * @param dailyChange the first day whose daily count has changed since the last analysis
     * @param regions gives the region that a parent's name stands for
     */
    public void analyse(
            Region region,
            Measure measure,
            ReportedTotals daily,
            LocalDate dailyChange,
            Function<String, Subject> regions,
            Findings findings) {
        WeeklyFeed feed = region.weekly(measure);
        boolean beats = sendHeartbeat(feed, findings);
        if (KINDS.stream().noneMatch(findings::wants)) {
            return;
        }
        Checkpoints checkpoints = region.state().checkpoints().in("sari", measure);
        if (feed.series().stream().map(feed::changeOf).toList().stream().anyMatch(SeriesChange::restarted)) {
            checkpoints.clear();
        }
        if (checkpoints.holdFor(Keys.of(
                beats,
                feed.describe(),
                feed.series().stream().map(series -> describe(feed, series)).toList()))) {
            findings.setPartial();
        }
        List<SeriesResults> all = feed.series().stream()
                .map(series -> new SeriesResults(
                        series,
                        findings.isPartial() ? feed.changeOf(series) : SeriesChange.ALL,
                        checkpoints.in("series", series.ageGroup()),
                        settings))
                .toList();
        for (SeriesResults results : all) {
            results.addWeeks(feed.caveatOf(results.series).orElse(null), findings);
            results.addEpisodes(daily, dailyChange, all.size() > 1, findings);
        }
        if (findings.wants(Catalogue.ALERTS)) {
            Outbreaks.addAlerts(all, findings);
            List<Alert> notices = Notices.of(feed, all, new Timeliness(settings));
            List<String> before =
                    checkpoints.get("notices").map(in -> in.list(in::text)).orElse(List.of());
            before.forEach(id -> findings.remove(Catalogue.ALERTS, id));
            notices.forEach(alert -> findings.add(Catalogue.ALERTS, alert));
            if (before.size() + notices.size() > 0) {
                checkpoints.put("notices", out -> out.list(notices, alert -> out.text(alert.getAlertId())));
            }
        }
        if (findings.wants(Catalogue.UNDERCOUNTS)) {
            passToTotals(feed, all, feed.parent(regions), findings);
        }
        if (Stream.of(Catalogue.SEASONS, Catalogue.FORECASTS, Catalogue.ALERTS).anyMatch(findings::wants)) {
            all.forEach(results -> results.addOutlook(feed.parent(regions), findings));
        }
        all.forEach(SeriesResults::save);
        feed.passToParent(regions, findings);
    }

    private static void passToTotals(WeeklyFeed feed, List<SeriesResults> all, String parent, Findings findings) {
        all.forEach(results -> results.addTotals(feed.isSum(results.series), findings));
        if (!findings.isPartial() && !all.isEmpty()) {
            SortedMap<String, Boolean> summed = new TreeMap<>();
            feed.series().stream()
                    .filter(WeeklySeries::hasAnyTotal)
                    .forEach(series -> summed.put(
                            requireNonNullElse(series.ageGroup(), TotalsInput.ALL_AGES), feed.isSum(series)));
            WeeklySeries any = all.get(0).series;
            findings.add(new TotalsInput.Outline(parent, summed)
                    .to(any.region(), SeriesBreakdowns.outcomeOf(any.measure())));
        }
    }

    /** What bears on all of a series' results, beside its weeks. */
    private String describe(WeeklyFeed feed, WeeklySeries series) {
        return Keys.of(
                series.ageGroup(),
                feed.caveatOf(series),
                series.otherPathogens(),
                series.blocks().has(Fields.TESTED),
                series.blocks().has(Fields.COVERAGE) || series.blocks().has(Fields.SITES),
                SariParameters.levelChanges(series, settings));
    }

    /** A parent's reports that only name its own parent have no habit to break. A week that could not be summed is no news, so a group that stops silences its region. */
    private static boolean sendHeartbeat(WeeklyFeed feed, Findings findings) {
        for (WeeklySeries series : feed.series().stream().filter(feed::isOwn).toList()) {
            Deque<Period<Integer>> recent = new ArrayDeque<>();
            int[] years = series.blocks().years();
            for (int i = years.length - 1; i >= 0 && recent.size() < SeriesHeartbeat.RECENT_PERIODS; i--) {
                WeekBlock block = series.blocks().block(years[i]);
                for (int number = WeekBlock.LAST_WEEK; number > 0; number--) {
                    Week week = block.week(number);
                    if (week != null && week.reasons().isEmpty()) {
                        recent.addFirst(new Period<>(
                                Weeks.label(years[i], number),
                                List.of(new Period.Version<>(0, week.firstReported(), week.firstReported()))));
                    }
                }
            }
            SeriesHeartbeat.send(
                    Feed.SARI,
                    series.region(),
                    series.measure(),
                    List.copyOf(recent),
                    week -> (int)
                            series.calendar().lastDayOf(Weeks.of(week.number())).toEpochDay(),
                    findings);
            return recent.size() >= SeriesHeartbeat.LEAST_PERIODS;
        }
        return false;
    }
}
