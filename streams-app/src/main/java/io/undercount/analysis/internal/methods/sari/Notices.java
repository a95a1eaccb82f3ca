package io.undercount.analysis.internal.methods.sari;

import io.undercount.analysis.findings.AlertDraft;
import io.undercount.analysis.findings.Timeliness;
import io.undercount.analysis.findings.internal.AlertNews;
import io.undercount.analysis.internal.hierarchy.WeeklyFeed;
import io.undercount.analysis.internal.series.Fields;
import io.undercount.analysis.internal.series.WeekBlock;
import io.undercount.analysis.internal.series.WeeklySeries;
import io.undercount.avro.Alert;
import io.undercount.avro.AlertRule;
import io.undercount.avro.Severity;
import io.undercount.schemas.EpiWeek;
import io.undercount.schemas.internal.Strata;
import io.undercount.text.internal.Code;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;

/** The alerts about the data of a region's weekly series of one measure. */
final class Notices {
    private Notices() {}

    static List<Alert> of(WeeklyFeed feed, List<SeriesResults> results, Timeliness timeliness) {
        List<Alert> told = new ArrayList<>();
        // A change of reporting shows in many series at once, and only the first tells of it.
        for (SeriesResults one : results) {
            List<Alert> before = List.copyOf(told);
            Stream.concat(
                            NewLevelAlerts.of(one.series, one.newLevels(), timeliness).stream(),
                            new ReportingAlerts(one.series, timeliness).of(one.shortfalls(), one.events()).stream())
                    .filter(alert -> before.stream()
                            .noneMatch(other -> alert.getRule() == other.getRule() && AlertNews.overlap(alert, other)))
                    .forEach(told::add);
        }
        overLimits(feed).ifPresent(told::add);
        contradictions(feed.series()).ifPresent(told::add);
        return told;
    }

    private static Optional<Alert> overLimits(WeeklyFeed feed) {
        int pathogens = feed.series().stream()
                .mapToInt(series -> series.blocks().fields(Fields.CONFIRMED_OF).size() - Strata.MOST_PATHOGENS)
                .reduce(0, Math::max);
        return feed.series().stream()
                .findFirst()
                .filter(series -> pathogens + feed.ageGroupsLeftOut() > 0)
                .map(series -> new AlertDraft(
                                AlertRule.DATA_QUALITY, series.region(), "limits-" + series.measure(), series.week(0))
                        .until(series.week(series.last()), true)
                        .build(
                                Severity.WARNING,
                                false,
                                Code.OVER_LIMITS.with(
                                        series.region(),
                                        series.counted(),
                                        WeeklyFeed.MAX_AGE_GROUPS,
                                        Strata.MOST_PATHOGENS,
                                        feed.ageGroupsLeftOut(),
                                        pathogens)));
    }

    private static Optional<Alert> contradictions(List<WeeklySeries> all) {
        SortedSet<EpiWeek> weeks = new TreeSet<>();
        for (WeeklySeries series : all) {
            for (int year : series.blocks().yearsWith(Fields.CONTRADICTED)) {
                WeekBlock block = series.blocks().block(year);
                block.numbers()
                        .filter(week -> block.get(week, Fields.CONTRADICTED) > 0)
                        .forEach(week -> weeks.add(new EpiWeek(year, week)));
            }
        }
        return all.stream()
                .findFirst()
                .filter(series -> !weeks.isEmpty())
                .map(series -> new AlertDraft(
                                AlertRule.DATA_QUALITY, series.region(), "join-" + series.measure(), weeks.first())
                        .until(weeks.last(), true)
                        .evidence("weeks", weeks.size())
                        .build(
                                Severity.INFO,
                                false,
                                Code.FILES_DISAGREE.with(series.region(), series.counted(), weeks.last())));
    }
}
