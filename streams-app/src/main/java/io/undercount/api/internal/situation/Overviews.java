package io.undercount.api.internal.situation;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import io.undercount.api.view.ResultView;
import io.undercount.avro.Measure;
import io.undercount.geography.internal.Gazetteer;
import io.undercount.geography.internal.Geography;
import io.undercount.output.Rows;
import io.undercount.output.internal.SmallCounts;
import io.undercount.schemas.Catalogue;
import io.undercount.situation.internal.RegionStatus;
import io.undercount.situation.internal.Results;
import io.undercount.situation.internal.Selection;
import io.undercount.situation.internal.Situation;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.kafka.common.cache.Cache;
import org.apache.kafka.common.cache.LRUCache;
import org.jspecify.annotations.Nullable;

/** Makes the dashboard's overview. A region's part is made again only when that region has changed. */
public final class Overviews {
    private static final int SELECTIONS_KEPT = 4;

    private final ResultView view;
    private final PastResults past;
    private final Geography geography;
    private final SmallCounts small;
    private final Cache<Selection, Map<String, Part>> parts = new LRUCache<>(SELECTIONS_KEPT);
    private List<ObjectNode> alerts = List.of();
    private List<Object> alertsVersion = List.of();

    private record Part(long version, RegionStatus status, String json) {
        static Part of(long version, RegionStatus status) {
            return new Part(version, status, StatusJson.of(status).toString());
        }
    }

    /** An empty measure is the usual one, and no regions are all. */
    public record Request(
            @Nullable Measure measure,
            String ageGroup,
            String pathogen,
            List<String> regions,
            @Nullable LocalDate asOf) {}

    public Overviews(ResultView view, PastResults past, Geography geography, SmallCounts small) {
        this.view = view;
        this.past = past;
        this.geography = geography;
        this.small = small;
    }

    public Gazetteer gazetteer() {
        return geography.of(view.results().regions());
    }

    public String of(Request request) {
        Function<Measure, Selection> select = measure -> new Selection(measure, request.ageGroup(), request.pathogen());
        Measure measure = requireNonNullElse(request.measure(), Measure.cases);
        List<Part> rows = partsOf(select.apply(measure), request);
        if (request.measure() == null && Situation.usualMeasure(statuses(rows)) != measure) {
            measure = Measure.deaths;
            rows = partsOf(select.apply(measure), request);
        }
        Gazetteer gazetteer = gazetteer();
        Situation situation = new Situation(statuses(rows), regions -> gazetteer);
        ObjectNode page =
                describe(situation).put("measure", measure.name()).put("as_of", Objects.toString(request.asOf(), null));
        ArrayNode list = page.putArray("regions");
        rows.stream()
                .filter(part -> part.status().exists())
                .forEach(part -> list.addRawValue(new RawValue(part.json())));
        Predicate<JsonNode> wanted = row -> request.regions().isEmpty()
                || request.regions().contains(row.path("region").asText());
        page.putArray("alerts")
                .addAll((request.asOf() == null ? alerts() : AlertBoard.past(past.on(request.asOf())))
                        .stream().filter(wanted).toList());
        page.putArray("mutes")
                .addAll(view.results().all(Catalogue.MUTES, "").stream()
                        .filter(mute ->
                                request.asOf() == null && !mute.getUntil().isBefore(LocalDate.now(ZoneOffset.UTC)))
                        .map(Rows::of)
                        .filter(wanted)
                        .toList());
        return page.toString();
    }

    private static List<RegionStatus> statuses(List<Part> parts) {
        return parts.stream().map(Part::status).toList();
    }

    private List<Part> partsOf(Selection selection, Request request) {
        Results results = past.on(request.asOf());
        if (request.asOf() == null && request.regions().isEmpty()) {
            return current(selection, results);
        }
        return (request.regions().isEmpty() ? results.regions() : request.regions())
                .parallelStream()
                        .map(region -> Part.of(0, RegionStatus.of(results, region, selection)))
                        .toList();
    }

    private synchronized List<Part> current(Selection selection, Results results) {
        Map<String, Part> before = requireNonNullElse(parts.get(selection), Map.of());
        List<Part> now = results.regions().parallelStream()
                .map(region -> {
                    long version = view.versions().of(region);
                    Part kept = before.get(region);
                    return kept != null && kept.version() == version
                            ? kept
                            : Part.of(version, RegionStatus.of(results, region, selection));
                })
                .toList();
        parts.put(
                selection,
                now.stream().collect(Collectors.toMap(part -> part.status().region(), part -> part)));
        return now;
    }

    private synchronized List<ObjectNode> alerts() {
        Instant now = Instant.now();
        // News grow old and mutes run out.
        List<Object> version = List.of(
                view.positions(Catalogue.ALERTS),
                view.positions(Catalogue.ACKNOWLEDGEMENTS),
                view.positions(Catalogue.MUTES),
                now.truncatedTo(ChronoUnit.HOURS));
        if (!version.equals(alertsVersion)) {
            alerts = AlertBoard.present(view, now);
            alertsVersion = version;
        }
        return alerts;
    }

    private ObjectNode describe(Situation situation) {
        ObjectNode page = Rows.JSON.createObjectNode().put("hide_below", small.threshold());
        situation
                .week()
                .ifPresent(week -> page.put("week", week.toString())
                        .put(
                                "week_ends",
                                situation.calendar(week).lastDayOf(week).toString()));
        page.putPOJO("measures", situation.choices(RegionStatus.Choices::measures));
        page.putPOJO("age_groups", situation.choices(RegionStatus.Choices::ageGroups));
        page.putPOJO("pathogens", situation.choices(RegionStatus.Choices::pathogens));
        ObjectNode names = page.putObject("names");
        ObjectNode parents = page.putObject("parents");
        for (RegionStatus region : situation.regions()) {
            String name = situation.gazetteer().nameOf(region.region(), Locale.ENGLISH);
            if (!name.equals(region.region())) {
                names.put(region.region(), name);
            }
            if (!situation.parentOf(region).isEmpty()) {
                parents.put(region.region(), situation.parentOf(region));
            }
        }
        situation.total().ifPresent(total -> {
            ObjectNode row = StatusJson.of(total.curve())
                    .put("region", total.region())
                    .put("weekly", total.weekly())
                    .put("added", total.added())
                    .put("left_out", total.leftOut())
                    .put("inferred", total.inferred());
            row.putArray("weeks")
                    .addAll(total.curve().points().stream().map(StatusJson::of).toList());
            page.set("total", row);
        });
        return page;
    }
}
