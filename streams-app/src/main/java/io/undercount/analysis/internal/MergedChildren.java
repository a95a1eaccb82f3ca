package io.undercount.analysis.internal;

import static java.util.Objects.requireNonNullElse;

import io.undercount.analysis.daily.DailyFeeds;
import io.undercount.analysis.daily.internal.DailyStatement;
import io.undercount.analysis.findings.AlertDraft;
import io.undercount.analysis.ledger.Dossier;
import io.undercount.analysis.ledger.Subject;
import io.undercount.analysis.ledger.internal.SeriesContribution;
import io.undercount.avro.Alert;
import io.undercount.avro.AlertRule;
import io.undercount.avro.Measure;
import io.undercount.avro.Severity;
import io.undercount.schemas.Feed;
import io.undercount.schemas.Keys;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Points out a merge that gives a parent counts of its own, which then stand in the place of its children's sum. */
record MergedChildren(Aliases aliases) {
    List<Alert> alerts(Dossier dossier) {
        if (!aliases.hasMergedPlaces(dossier.subject())) {
            return List.of();
        }
        List<Alert> alerts = new ArrayList<>();
        for (Measure measure : Measure.values()) {
            if (!dossier.contributed(Keys.prefix(SeriesContribution.WEEKLY_CHILD, measure))
                    .isEmpty()) {
                alert(dossier, Feed.SARI, measure).ifPresent(alerts::add);
            }
        }
        if (new DailyFeeds(dossier).children().values().stream().anyMatch(child -> child.containsKey(Feed.CASES))) {
            alert(dossier, Feed.CASES, null).ifPresent(alerts::add);
        }
        return alerts;
    }

    private Optional<Alert> alert(Dossier dossier, Feed feed, @Nullable Measure measure) {
        Subject region = dossier.subject();
        SortedSet<String> counted = new TreeSet<>();
        SortedSet<String> periods = new TreeSet<>();
        SortedSet<String> places = new TreeSet<>();
        dossier.contributed(Keys.prefix(SeriesContribution.OTHER_NAME, feed, requireNonNullElse(measure, "")))
                .keySet()
                .forEach(name -> places.add(aliases.placeOf(Keys.parts(name).get(3))));
        for (Dossier place : aliases.places(dossier)) {
            place.chunks().forEach((name, chunk) -> {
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
        String summary =
                "%s has no %s of its own and is merged with %s, which has, so the counts of its children are left out; merge only places that report at the same level."
                        .formatted(
                                places.first(), measure == null ? "daily cases" : "SARI " + measure, counted.first());
        return Optional.of(new AlertDraft(
                        AlertRule.DATA_QUALITY,
                        region.name(),
                        "merge-" + requireNonNullElse(measure, "daily"),
                        periods.first())
                .until(periods.last(), true)
                .build(Severity.WARNING, false, summary));
    }
}
