package io.undercount.analysis.internal.methods.sari;

import io.undercount.analysis.findings.AlertDraft;
import io.undercount.analysis.findings.Timeliness;
import io.undercount.analysis.internal.series.Completeness;
import io.undercount.analysis.internal.series.Interpolated;
import io.undercount.analysis.internal.series.PublicationEvent;
import io.undercount.analysis.internal.series.WeeklySeries;
import io.undercount.avro.Alert;
import io.undercount.avro.AlertRule;
import io.undercount.avro.Severity;
import io.undercount.epi.reporting.internal.Coverage;
import io.undercount.epi.sari.internal.Shortfall;
import io.undercount.epi.stats.Estimate;
import io.undercount.epi.stats.internal.ErrorBudget;
import io.undercount.text.internal.Code;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The alerts that tell of a weekly series' reporting, and not of its epidemic. */
record ReportingAlerts(WeeklySeries series, Timeliness timeliness) {
    /** An event of reporting stays active for so many weeks. */
    private static final int ACTIVE_WEEKS = 4;

    List<Alert> of(List<Shortfall> shortfalls, List<PublicationEvent> events) {
        List<Alert> alerts = new ArrayList<>();
        Coverage coverage = series.completeness().coverage();
        for (int start = 0, end = 0; end <= series.last(); start = ++end) {
            if (coverage.hasFallen(start)) {
                while (end < series.last() && coverage.hasFallen(end + 1)) {
                    end++;
                }
                alerts.add(ofCoverage(start, end));
            }
        }
        for (Shortfall shortfall : shortfalls) {
            if (!coverage.hasFallen(shortfall.start())) {
                alerts.add(ofCount(shortfall));
            }
            if (!shortfall.caughtUp().isEmpty()) {
                alerts.add(ofCatchUp(shortfall));
            }
        }
        events.forEach(event -> alerts.add(ofPublication(event)));
        return alerts;
    }

    private AlertDraft shortfall(int start, int end) {
        return new AlertDraft(
                        AlertRule.REPORTING_SHORTFALL,
                        series.region(),
                        series.measure(),
                        series.ageGroup(),
                        series.week(start))
                .until(series.week(end), end == series.last());
    }

    private Alert ofCoverage(int start, int end) {
        Completeness completeness = series.completeness();
        ErrorBudget.Sum error = new ErrorBudget.Sum();
        double whole = 0;
        double reported = 0;
        double shares = 0;
        for (int week = start; week <= end; week++) {
            boolean counted = completeness.hasCount(week);
            Optional<Interpolated> guess = counted ? Optional.empty() : Interpolated.of(series, week);
            if (counted || guess.isPresent()) {
                whole += counted
                        ? completeness.whole(week).orElseThrow().value()
                        : guess.orElseThrow().count(Interpolated.ALL);
                reported += Double.isNaN(series.totals()[week]) ? 0 : series.totals()[week];
                error.add(
                        7 * week,
                        (counted
                                        ? completeness.errorOfWhole(week)
                                        : guess.orElseThrow().error(Interpolated.ALL))::arm);
            }
            shares += completeness.coverage().share(week);
        }
        Estimate lacking = error.around(Math.max(0, whole - reported));
        double share = shares / (end - start + 1);
        double usual = completeness.coverage().usualShare(start);
        return shortfall(start, end)
                .test("coverage", share, (1 - Coverage.LEAST_FALL) * usual)
                .evidence("reported", reported)
                .evidence("lacking", Math.round(lacking.value()))
                .evidence("lacking_low", Math.max(0, Math.floor(lacking.low())))
                .evidence("lacking_high", Math.ceil(lacking.high()))
                .build(
                        Severity.WARNING,
                        series.isHistorical(end, end == series.last(), timeliness),
                        Code.COVERAGE_FELL.with(
                                series.name(),
                                100 * share,
                                SariAlerts.span(series, start, end),
                                100 * usual,
                                Math.round(lacking.value()),
                                SariAlerts.range(lacking),
                                series.counted()));
    }

    /** Weeks that are known to be filling up are low as a matter of course. */
    private Alert ofCount(Shortfall low) {
        boolean late = series.completeness().isLowerBound(low.start());
        return shortfall(low.start(), low.end())
                .evidence("reported", Math.round(low.reported()))
                .evidence("usual", Math.round(low.usual()))
                .test("drop", low.drop(), low.threshold())
                .evidence("lacking", Math.round(low.lacking()))
                .build(
                        (late && low.reported() > 0) || 2 * low.cameLate() > low.lacking()
                                ? Severity.INFO
                                : Severity.WARNING,
                        series.isHistorical(low.end(), low.end() == series.last(), timeliness),
                        Code.COUNT_FELL_SHORT.with(
                                series.name(),
                                Math.round(low.reported()),
                                series.counted(),
                                SariAlerts.span(series, low.start(), low.end()),
                                Math.round(low.usual()),
                                Math.round(low.lacking()),
                                (late ? Code.MAY_BE_LATE : Code.ASK_WHO_REPORTED).with()));
    }

    private Alert ofCatchUp(Shortfall low) {
        int end = low.end() + low.caughtUp().size();
        boolean active = series.last() - end < ACTIVE_WEEKS;
        String kind = "catch-up-" + series.measure() + (series.ageGroup() == null ? "" : "-" + series.ageGroup());
        return new AlertDraft(AlertRule.DATA_QUALITY, series.region(), kind, series.week(low.start()))
                .until(series.week(end), active)
                .evidence("lacking", Math.round(low.lacking()))
                .evidence("caught_up", Math.round(low.cameLate()))
                .build(
                        Severity.INFO,
                        series.isHistorical(end, active, timeliness),
                        Code.WEEKS_CAUGHT_UP.with(
                                series.name(),
                                Math.round(low.cameLate()),
                                series.counted(),
                                series.week(end),
                                Math.round(low.lacking()),
                                SariAlerts.span(series, low.start(), low.end())));
    }

    private Alert ofPublication(PublicationEvent event) {
        int week = series.indexOf(event.day());
        boolean active = series.last() - week < ACTIVE_WEEKS;
        Code code = switch (event.kind()) {
            case BATCH -> Code.PUBLICATION_BATCH;
            case CUT -> Code.PUBLICATION_CUT;
            case STALE -> Code.PUBLICATION_STALE;
        };
        return new AlertDraft(AlertRule.DATA_QUALITY, series.region(), series.measure(), series.ageGroup(), event.day())
                .until(event.day(), active)
                .evidence("change", event.share())
                .build(
                        Severity.INFO,
                        series.isHistorical(Math.max(0, Math.min(week, series.last())), active, timeliness),
                        code.with(series.name(), series.counted(), event.day(), 100 * Math.abs(event.share())));
    }
}
