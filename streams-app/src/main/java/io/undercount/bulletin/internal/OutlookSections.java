package io.undercount.bulletin.internal;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.undercount.avro.Forecast;
import io.undercount.avro.Intensity;
import io.undercount.avro.Season;
import io.undercount.bulletin.internal.RegionTable.Row;
import io.undercount.situation.internal.RegionStatus;
import io.undercount.situation.internal.Situation;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The bulletin's season and forecast.
 *
 * @param rows those of the regions that still report, the most urgent first
 * @param whole the region that holds all others; empty if there is none with results of its own
 */
record OutlookSections(
        List<Row> rows, String whole, Map<String, RegionStatus> pathogens, Edition edition, Wording words) {
    private static final int MOST_REGIONS = 5;

    /** The whole and its pathogens, by their names. */
    private Map<String, RegionStatus> leading() {
        Map<String, RegionStatus> series = new LinkedHashMap<>();
        rows.stream()
                .map(Row::status)
                .filter(status -> status.region().equals(whole))
                .forEach(status -> {
                    series.put(words.name(whole), status);
                    pathogens.forEach((pathogen, its) -> {
                        if (!Situation.isBehind(
                                its.curve(), status.curve().latest().week())) {
                            series.put(words.pathogen(pathogen), its);
                        }
                    });
                });
        return series;
    }

    List<String> season() {
        List<String> lines = new ArrayList<>();
        leading().forEach((name, status) -> {
            Season season = status.season();
            if (season != null && (season.getIntensity() != null || season.getPathogen() == null)) {
                lines.add(name + ": " + seasonOf(season, status.intensity()));
            }
        });
        List<Row> parts = rows.stream()
                .filter(row -> !row.status().region().equals(whole))
                .toList();
        List<String> started = parts.stream()
                .map(Row::status)
                .flatMap(status -> Stream.ofNullable(status.season()))
                .filter(season -> season.getOnsetWeek() != null && season.getEndWeek() == null)
                .map(season -> words.name(season.getRegion()))
                .toList();
        if (!started.isEmpty()) {
            lines.add(words.say("season.started", started.size(), words.list(started)));
        }
        for (Intensity level : List.of(Intensity.very_high, Intensity.high, Intensity.medium, Intensity.low)) {
            List<String> names = parts.stream()
                    .filter(row -> row.intensity() == level)
                    .map(row -> words.name(row.status().region()))
                    .toList();
            if (!names.isEmpty()) {
                lines.add(words.say("season.regions", words.intensity(level), names.size(), words.list(names)));
            }
        }
        if (!parts.isEmpty()) {
            lines.add(words.say(
                    "season.rest",
                    parts.stream()
                            .filter(row -> row.intensity() == Intensity.baseline)
                            .count(),
                    parts.stream().filter(row -> row.intensity() == null).count()));
        }
        return lines.isEmpty() ? List.of(words.say("season.none")) : lines;
    }

    private String seasonOf(Season season, @Nullable Intensity thisWeek) {
        Intensity peak = season.getIntensity();
        if (peak == null) {
            return words.say("season.unjudged", words.reason(season.getReasonCode()));
        }
        String course = season.getOnsetWeek() == null
                ? words.say(
                        "season.before", season.getSeason(), words.count(requireNonNull(season.getEpidemicThreshold())))
                : season.getEndWeek() == null
                        ? words.say(
                                "season.during",
                                season.getSeason(),
                                season.getOnsetWeek(),
                                words.intensity(peak),
                                season.getPeakWeek())
                        : words.say(
                                "season.after",
                                season.getSeason(),
                                season.getOnsetWeek(),
                                words.intensity(peak),
                                season.getPeakWeek(),
                                season.getEndWeek());
        return course
                + (thisWeek == null ? "" : " " + words.say("season.week", words.intensity(thisWeek)))
                + (season.getReasonCode() == null
                        ? ""
                        : " " + words.say("season.note", words.reason(season.getReasonCode())));
    }

    List<Html> forecast() {
        Map<String, RegionStatus> series = leading();
        rows.stream()
                .map(Row::status)
                .filter(status -> !status.region().equals(whole))
                .limit(MOST_REGIONS)
                .forEach(status -> series.put(words.name(status.region()), status));
        series.values()
                .removeIf(status -> status.curve().forecasts().stream().noneMatch(row -> row.getQuantiles() != null)
                        || edition.small().hides(status.curve().latest().count()));
        if (series.isEmpty()) {
            return List.of(Html.note(words.say("forecast.none")));
        }
        List<Html> headings = Stream.concat(
                        Stream.of(words.say("forecast.from")),
                        IntStream.rangeClosed(1, 4).mapToObj(ahead -> words.say("forecast.ahead", ahead)))
                .map(heading -> Html.of("<th scope=\"col\">%s</th>", heading))
                .toList();
        List<Html> lines = series.entrySet().stream()
                .map(one -> Html.of(
                        "<tr><th scope=\"row\">%s</th><td>%s</td>%s</tr>",
                        one.getKey(),
                        one.getValue().curve().latest().week(),
                        one.getValue().curve().forecasts().stream()
                                .map(row -> Html.of("<td>%s</td>", cellOf(row)))
                                .toList()))
                .toList();
        return List.of(
                Html.of(
                        "<div class=\"scroll\" tabindex=\"0\"><table><thead><tr><td></td>%s</tr></thead><tbody>%s</tbody></table></div>",
                        headings, lines),
                Html.note(words.say("forecast.key")));
    }

    private Object cellOf(Forecast row) {
        Map<String, Long> quantiles = requireNonNull(row.getQuantiles());
        Function<String, String> at = level -> words.count(requireNonNull(quantiles.get(level)));
        return edition.small().hides(requireNonNull(quantiles.get("0.5")))
                ? at.apply("0.5")
                : Html.of(
                        "%s%s <small>(%s)</small>",
                        at.apply("0.5"),
                        requireNonNullElse(row.getRecentError(), 0.0) > 1 ? "*" : "",
                        words.say("range", at.apply("0.025"), at.apply("0.975")));
    }
}
