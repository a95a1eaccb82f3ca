package io.undercount.analysis.internal.methods.quality;

import static java.util.Objects.requireNonNullElse;

import io.undercount.analysis.findings.AlertDraft;
import io.undercount.analysis.internal.engine.SubjectState;
import io.undercount.analysis.internal.hierarchy.Aliases;
import io.undercount.analysis.internal.hierarchy.ContributionNames;
import io.undercount.analysis.internal.hierarchy.DailyFeed;
import io.undercount.analysis.internal.hierarchy.Hierarchy;
import io.undercount.analysis.internal.series.DailyStatement;
import io.undercount.analysis.internal.series.ReportValues;
import io.undercount.analysis.internal.series.SeriesKey;
import io.undercount.analysis.ledger.Subject;
import io.undercount.avro.Alert;
import io.undercount.avro.AlertRule;
import io.undercount.avro.Measure;
import io.undercount.avro.Severity;
import io.undercount.schemas.Feed;
import io.undercount.schemas.Keys;
import io.undercount.text.internal.Code;
import io.undercount.text.internal.Message;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Points out a merge that gives a parent counts of its own, which then stand in the place of its children's sum. */
record MergedChildren(Aliases aliases) {
    List<Alert> alerts(SubjectState state) {
        if (!aliases.hasMergedPlaces(state.subject())) {
            return List.of();
        }
        List<Alert> alerts = new ArrayList<>();
        for (Measure measure : Measure.values()) {
            if (Hierarchy.hasWeeklyChildren(state, measure)) {
                alert(state, Feed.SARI, measure).ifPresent(alerts::add);
            }
        }
        if (new DailyFeed(state, List.of())
                .children().values().stream().anyMatch(child -> child.containsKey(Feed.CASES))) {
            alert(state, Feed.CASES, null).ifPresent(alerts::add);
        }
        return alerts;
    }

    private Optional<Alert> alert(SubjectState state, Feed feed, @Nullable Measure measure) {
        Subject region = state.subject();
        SortedSet<String> counted = new TreeSet<>();
        SortedSet<String> periods = new TreeSet<>();
        SortedSet<String> places = new TreeSet<>();
        state.contributions()
                .under(Keys.prefix(ContributionNames.OTHER_NAME, feed, requireNonNullElse(measure, "")))
                .keySet()
                .forEach(name -> places.add(aliases.placeOf(Keys.parts(name).get(3))));
        for (SubjectState place : aliases.places(state)) {
            place.chunks().under("").forEach((name, chunk) -> {
                SeriesKey series = SeriesKey.ofChunk(region, name);
                if (series.feed() == feed && series.measure() == measure) {
                    ReportValues<?> values = ReportValues.of(region, name);
                    values.standing(chunk).forEach((period, fields) -> {
                        if (fields.containsKey("total") || fields.containsKey(DailyStatement.CASES)) {
                            counted.add(place.subject().name());
                            periods.add(values.label(period));
                        }
                        // A new name for several places has no counts either, but it is no parent unless they name it.
                        if (fields.get("parent") instanceof String parent
                                && aliases.region(parent).equals(region)) {
                            places.add(region.name());
                        }
                    });
                }
            });
        }
        places.removeAll(counted);
        if (places.isEmpty() || counted.isEmpty()) {
            return Optional.empty();
        }
        Message summary = Code.MERGE_HIDES_CHILDREN.with(
                places.first(),
                measure == null ? Code.DAILY_CASES.with() : Code.WEEKLY_COUNTS.with(measure),
                counted.first());
        return Optional.of(new AlertDraft(
                        AlertRule.DATA_QUALITY,
                        region.name(),
                        "merge-" + requireNonNullElse(measure, "daily"),
                        periods.first())
                .until(periods.last(), true)
                .build(Severity.WARNING, false, summary));
    }
}
