package io.undercount.situation.internal;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.undercount.avro.AlertRule;
import io.undercount.avro.Forecast;
import io.undercount.avro.Intensity;
import io.undercount.avro.Season;
import io.undercount.avro.Severity;
import io.undercount.schemas.EpiWeek;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** Words a briefing's season and forecast. */
record OutlookSections(Briefing briefing, Wording words) {
    private static final int MAX_SERIES = 4;

    /** The whole and its pathogens, by their names. */
    private Map<String, RegionStatus> leading() {
        Map<String, RegionStatus> series = new LinkedHashMap<>();
        briefing.whole().ifPresent(whole -> series.put(words.name(whole.region()), whole.status()));
        briefing.pathogens().entrySet().stream()
                .filter(pathogen -> !Situation.isBehind(
                        pathogen.getValue().curve(), briefing.frame().week()))
                .sorted(Comparator.comparing(
                        pathogen -> -pathogen.getValue().curve().latest().count()))
                .limit(MAX_SERIES - 1L)
                .forEach(pathogen ->
                        series.put(StringUtils.capitalize(words.pathogen(pathogen.getKey())), pathogen.getValue()));
        return series;
    }

    private @Nullable Intensity intensityOf(Standing region) {
        return region.isCurrent()
                        && !words.small().hides(region.curve().latest().count())
                ? region.intensity()
                : null;
    }

    Section.Tile intensityTile() {
        Season season = briefing.whole()
                .map(whole -> whole.status().season())
                .filter(known -> known.getIntensity() != null)
                .orElse(null);
        Optional<Intensity> now = briefing.whole().map(this::intensityOf);
        if (season != null) {
            return new Section.Tile(
                    words.say(now.isPresent() ? "tile.intensity" : "tile.intensity.peak"),
                    StringUtils.capitalize(words.intensity(now.orElse(season.getIntensity()))),
                    courseOf(season));
        }
        List<Intensity> parts = briefing.parts().stream()
                .flatMap(region -> Stream.ofNullable(intensityOf(region)))
                .toList();
        return parts.isEmpty() || 2 * parts.size() < briefing.parts().size()
                ? new Section.Tile(
                        words.say("tile.intensity"), words.say("level.UNKNOWN"), words.say("tile.intensity.unknown"))
                : new Section.Tile(
                        words.say("tile.intensity"),
                        words.say(
                                "of",
                                parts.stream()
                                        .filter(level -> level != Intensity.baseline)
                                        .count(),
                                parts.size()),
                        words.say("tile.intensity.regions"));
    }

    Section.Tile trendTile(Published shown) {
        String note = briefing.total().curve().forecasts().stream()
                .limit(1)
                .filter(next -> next.getPRising() != null
                        && next.getForecast() != null
                        && !shown.hidden()
                        && !words.small().hides(next.getForecast()))
                .map(next -> words.say(
                        "tile.trend.note",
                        next.getWeek(),
                        cellOf(next).text(),
                        cellOf(next).small(),
                        words.percent(Math.min(99, Math.max(1, 100 * next.getPRising()))),
                        weekBefore()))
                .findFirst()
                .orElse(words.say("tile.trend.plain"));
        return new Section.Tile(
                words.say("column.trend"),
                shown.trend() == Trend.UNKNOWN ? words.say("level.UNKNOWN") : words.say("trend.short." + shown.trend()),
                note);
    }

    private EpiWeek weekBefore() {
        return briefing.frame().calendar().weekOf(briefing.frame().firstDay().minusWeeks(1));
    }

    Stream<Section.Block> season() {
        List<Section.Block> lines = new ArrayList<>();
        leading().forEach((name, status) -> {
            Season season = status.season();
            if (season != null && (season.getIntensity() != null || lines.isEmpty())) {
                lines.add(Section.Block.line(name + ": "
                        + (season.getIntensity() == null
                                ? words.say("season.unjudged", words.reason(season.getReasonCode()))
                                : courseOf(season)
                                        + (season.getReasonCode() == null || !lines.isEmpty()
                                                ? ""
                                                : " "
                                                        + words.say(
                                                                "season.note",
                                                                words.reason(season.getReasonCode()))))));
            }
        });
        List<Standing> parts = briefing.parts();
        words.named(
                        "season.started",
                        words.links(
                                parts,
                                region -> Optional.ofNullable(region.status().season())
                                        .filter(season -> season.getOnsetWeek() != null && season.getEndWeek() == null)
                                        .isPresent()))
                .forEach(lines::add);
        Stream.of(Intensity.very_high, Intensity.high, Intensity.medium, Intensity.low)
                .flatMap(level -> words.named(
                        "season.regions",
                        words.links(parts, region -> intensityOf(region) == level),
                        words.intensity(level)))
                .forEach(lines::add);
        if (parts.stream().anyMatch(region -> intensityOf(region) != null)) {
            lines.add(Section.Block.line(words.say(
                    "season.rest",
                    parts.stream()
                            .filter(region -> intensityOf(region) == Intensity.baseline)
                            .count(),
                    parts.stream().filter(region -> intensityOf(region) == null).count())));
        }
        return lines.isEmpty() ? Stream.of(Section.Block.line(words.say("season.none"))) : lines.stream();
    }

    private String courseOf(Season season) {
        if (season.getOnsetWeek() == null) {
            return words.say(
                    "season.before", season.getSeason(), words.count(Point.known(season.getEpidemicThreshold())));
        }
        return words.say(
                season.getEndWeek() == null ? "season.during" : "season.after",
                season.getSeason(),
                season.getOnsetWeek(),
                words.intensity(requireNonNull(season.getIntensity())),
                season.getPeakWeek(),
                String.valueOf(season.getEndWeek()));
    }

    Stream<Section.Block> forecast() {
        Map<String, RegionStatus> series = leading();
        briefing.parts().stream()
                .sorted(Comparator.comparing(region -> -region.curve().points().stream()
                        .mapToDouble(Point::count)
                        .filter(Double::isFinite)
                        .sum()))
                .limit(Math.max(0, MAX_SERIES - series.size()))
                .forEach(region -> series.put(words.name(region.region()), region.status()));
        series.values()
                .removeIf(status -> status.curve().forecasts().stream().noneMatch(row -> row.getForecast() != null)
                        || words.small().hides(status.curve().latest().count()));
        if (series.isEmpty()) {
            return Stream.of(Section.Block.line(words.say("forecast.none")));
        }
        List<String> headings = Stream.concat(
                        Stream.of(""),
                        IntStream.rangeClosed(1, 4).mapToObj(ahead -> words.say("forecast.ahead", ahead)))
                .toList();
        List<List<Section.Cell>> rows = series.entrySet().stream()
                .map(one -> Stream.concat(
                                Stream.of(Section.Cell.of(
                                        one.getKey(),
                                        words.say(
                                                "forecast.from",
                                                one.getValue().curve().latest().week()))),
                                one.getValue().curve().forecasts().stream().map(this::cellOf))
                        .toList())
                .toList();
        Set<String> shown = series.values().stream().map(RegionStatus::region).collect(Collectors.toSet());
        return Stream.concat(
                Stream.of(Section.Block.table(headings, rows), Section.Block.note(words.say("forecast.key"))),
                words.named(
                        "forecast.short",
                        words.links(
                                briefing.regions(),
                                region -> shown.contains(region.region())
                                        && region.alerts().stream()
                                                .anyMatch(alert -> alert.getRule() == AlertRule.REPORTING_SHORTFALL
                                                        && alert.getSeverity() != Severity.INFO))));
    }

    private Section.Cell cellOf(Forecast row) {
        double median = Point.known(row.getForecast());
        return words.small().hides(median)
                ? Section.Cell.of(words.count(median))
                : Section.Cell.of(
                        words.whole(median) + (requireNonNullElse(row.getRecentError(), 0.0) > 1 ? "*" : ""),
                        words.say(
                                "range",
                                words.count(Point.known(row.getForecastLow())),
                                words.count(Point.known(row.getForecastHigh()))));
    }
}
