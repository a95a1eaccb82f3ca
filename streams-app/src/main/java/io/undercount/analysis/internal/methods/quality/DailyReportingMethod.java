package io.undercount.analysis.internal.methods.quality;

import io.undercount.analysis.daily.DailySeries;
import io.undercount.analysis.findings.AlertDraft;
import io.undercount.analysis.findings.Findings;
import io.undercount.analysis.findings.Timeliness;
import io.undercount.analysis.internal.engine.Job;
import io.undercount.analysis.internal.engine.Method;
import io.undercount.analysis.internal.engine.SubjectState;
import io.undercount.analysis.internal.hierarchy.DailyFeed;
import io.undercount.analysis.internal.hierarchy.Hierarchy;
import io.undercount.analysis.internal.series.DailyReporting;
import io.undercount.analysis.ledger.Subject;
import io.undercount.avro.Alert;
import io.undercount.avro.AlertRule;
import io.undercount.avro.Severity;
import io.undercount.epi.reporting.internal.Coverage;
import io.undercount.epi.reporting.internal.DailyEvents;
import io.undercount.epi.stats.Estimate;
import io.undercount.epi.stats.internal.EstimateSum;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Feed;
import io.undercount.settings.Settings;
import io.undercount.text.internal.Code;
import io.undercount.text.internal.Message;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Tells of a daily feed whose counts stand still, catch up or are cut, or whose coverage falls. A sum leaves that to its children. */
public record DailyReportingMethod(Settings settings, Hierarchy hierarchy) implements Method {
    private static final int WEEK = 7;

    /** An event that is over stays active for so long. */
    private static final int ACTIVE_DAYS = 28;

    @Override
    public List<Job> jobs(Subject subject) {
        return subject.kind() == Subject.Kind.REGION
                ? List.of(new Job("daily-reporting", DailyFeed.INPUTS, this::run))
                : List.of();
    }

    private void run(SubjectState state, Findings findings) {
        if (findings.wants(Catalogue.ALERTS)) {
            DailyFeed daily = hierarchy.region(state).daily();
            for (Feed feed : DailyFeed.FEEDS) {
                daily.reporting(feed)
                        .map(reporting -> new Alerts(
                                daily.region(),
                                feed,
                                daily.get(feed).orElseThrow(),
                                reporting,
                                new Timeliness(settings)))
                        .ifPresent(alerts -> alerts.all().forEach(alert -> findings.add(Catalogue.ALERTS, alert)));
            }
        }
    }

    private record Alerts(
            String region, Feed feed, DailySeries series, DailyReporting reporting, Timeliness timeliness) {
        List<Alert> all() {
            List<Alert> alerts = new ArrayList<>();
            List<DailyEvents.Event> ofCases = reporting.cases().events();
            ofCases.stream().filter(this::isNews).forEach(event -> alerts.add(of(event, cases())));
            // What happens to the cases mostly happens to the deaths too.
            reporting.deaths().events().stream()
                    .filter(this::isNews)
                    .filter(event -> ofCases.stream()
                            .noneMatch(other -> other.kind() == event.kind()
                                    && other.from() <= event.to()
                                    && event.to() <= other.to() + (event.kind() == DailyEvents.Kind.CUT ? 0 : WEEK)))
                    .forEach(event -> alerts.add(of(event, "deaths")));
            for (int from = series.first(), to = from; to <= series.last(); from = ++to) {
                if (hasFallen(from)) {
                    while (to < series.last() && hasFallen(to + 1)) {
                        to++;
                    }
                    alerts.add(ofCoverage(from, to));
                }
            }
            return alerts;
        }

        /** A drop that the coverage explains has an alert of that. */
        private boolean isNews(DailyEvents.Event event) {
            return event.kind() != DailyEvents.Kind.DROP || !hasFallen(event.from() + WEEK - 1);
        }

        private String cases() {
            return feed == Feed.HCW ? "hcw_cases" : "cases";
        }

        /** Fewer sites report at weekends, so a fall must hold for most of a week. */
        private boolean hasFallen(int day) {
            int place = day - series.first();
            return !Double.isNaN(reporting.share(day))
                    && 2
                                    * IntStream.rangeClosed(Math.max(0, place - WEEK + 1), place)
                                            .filter(reporting.coverage()::hasFallen)
                                            .count()
                            > WEEK;
        }

        private Alert ofCoverage(int found, int last) {
            int[] days = IntStream.rangeClosed(Math.max(series.first(), found - WEEK + 1), last)
                    .filter(day -> reporting.coverage().hasFallen(day - series.first()))
                    .toArray();
            EstimateSum whole = EstimateSum.ZERO;
            double reported = 0;
            Optional<Estimate> known =
                    reporting.whole(days[0] - 1, series.cases().at(days[0] - 1));
            for (int day : days) {
                double count = series.cases().at(day);
                // Where nobody has reported, the last whole count stands in.
                known = reporting.whole(day, count).isPresent() ? reporting.whole(day, count) : known;
                whole = known.isPresent() ? whole.plus(known.get()) : whole;
                reported += Double.isNaN(count) ? 0 : count;
            }
            Estimate lacking = whole.around(Math.max(0, whole.value() - reported), EstimateSum.TOGETHER);
            double share =
                    IntStream.of(days).mapToDouble(reporting::share).average().orElseThrow();
            int end = days[days.length - 1];
            return new AlertDraft(AlertRule.REPORTING_SHORTFALL, region, "coverage-" + feed, date(days[0]))
                    .until(date(end), last == series.last())
                    .test(
                            "coverage",
                            share,
                            (1 - Coverage.LEAST_FALL) * reporting.coverage().usualShare(days[0] - series.first()))
                    .evidence("lacking", Math.round(lacking.value()))
                    .build(
                            Severity.WARNING,
                            isHistorical(end, last == series.last()),
                            Code.DAILY_COVERAGE_FELL.with(
                                    region,
                                    100 * share,
                                    date(days[0]),
                                    date(end),
                                    Math.round(lacking.value()),
                                    Code.COUNT_BETWEEN.with(
                                            (long) Math.max(0, lacking.low()), (long) Math.ceil(lacking.high())),
                                    cases()));
        }

        private Alert of(DailyEvents.Event event, String counts) {
            LocalDate from = date(event.from());
            LocalDate to = date(event.to());
            long count = Math.round(event.count());
            Message summary = switch (event.kind()) {
                case FREEZE -> Code.COUNTS_FROZEN.with(region, counts, from, to, Math.round(event.usual()), count);
                case DROP -> Code.COUNTS_DROPPED.with(region, counts, from, to, Math.round(event.usual()), count);
                case CATCH_UP -> Code.DAYS_CAUGHT_UP.with(region, counts, from, to, count);
                case WEEKLY -> Code.FEED_TURNED_WEEKLY.with(region, counts, from, to);
                case CUT -> Code.TOTAL_CUT.with(region, count, counts, from);
            };
            boolean frozen = event.kind() == DailyEvents.Kind.FREEZE || event.kind() == DailyEvents.Kind.DROP;
            boolean active = frozen ? event.to() == series.last() : series.last() - event.to() < ACTIVE_DAYS;
            String what = (event.kind() == DailyEvents.Kind.CUT
                            ? "cut-"
                            : event.kind() == DailyEvents.Kind.DROP ? "drop-" : "pause-")
                    + feed
                    + (counts.equals("deaths") ? "-deaths" : "");
            return new AlertDraft(frozen ? AlertRule.REPORTING_SHORTFALL : AlertRule.DATA_QUALITY, region, what, from)
                    .until(to, active)
                    .evidence(frozen ? "lacking" : "count", count)
                    .build(frozen ? Severity.WARNING : Severity.INFO, isHistorical(event.to(), active), summary);
        }

        private boolean isHistorical(int day, boolean active) {
            return series.isHistorical(day, timeliness)
                    || (!active && series.last() - day > timeliness.historicalDays());
        }

        private static LocalDate date(int day) {
            return LocalDate.ofEpochDay(day);
        }
    }
}
