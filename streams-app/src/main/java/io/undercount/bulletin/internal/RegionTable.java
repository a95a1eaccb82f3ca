package io.undercount.bulletin.internal;

import io.undercount.avro.Alert;
import io.undercount.avro.Intensity;
import io.undercount.avro.Measure;
import io.undercount.schemas.EpiWeek;
import io.undercount.situation.internal.Level;
import io.undercount.situation.internal.Point;
import io.undercount.situation.internal.RegionStatus;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** The bulletin's table. A column that no region has is left out. */
record RegionTable(List<Row> rows, EpiWeek week, Measure measure, Wording words) {
    private static final int MOST_ROWS = 60;

    record Row(RegionStatus status, Published shown, boolean behind, Optional<Alert> alert) {
        @Nullable
        Intensity intensity() {
            return shown.hidden() ? null : status.intensity();
        }

        /** A count that is not above the expected range may be below it. */
        String level() {
            return shown.level() == Level.USUAL
                            && shown.latest().judged()
                                    < shown.latest().expected().low()
                    ? "BELOW"
                    : shown.level().name();
        }

        boolean reaches(EpiWeek week) {
            return status.curve().latest().week().compareTo(week) >= 0;
        }
    }

    List<Html> html() {
        Map<String, Function<Row, Object>> columns = new LinkedHashMap<>();
        columns.put(
                "count", row -> words.count(row.shown()) + (row.shown().latest().isLowerBound() ? "+" : ""));
        columns.put("nowcast", row -> estimate(row.shown().latest().nowcast()));
        columns.put("rate", row -> words.rate(row.shown().latest().per100k()));
        columns.put("expected", row -> estimate(row.shown().latest().expected()));
        columns.put("level", row -> words.say("level.short." + row.level()));
        columns.put(
                "intensity",
                row -> Optional.ofNullable(row.intensity())
                        .map(level -> StringUtils.capitalize(words.intensity(level)))
                        .orElse("–"));
        columns.put("trend", row -> words.say("trend.short." + row.shown().trend()));
        columns.put(
                "alert",
                row -> row.alert()
                        .<Object>map(alert -> Html.of("%s %s", words.badge(alert), ruleOf(alert)))
                        .orElse("–"));
        List<Row> shown = rows.stream().limit(MOST_ROWS).toList();
        columns.values().removeIf(cell -> shown.stream().map(cell).allMatch("–"::equals));
        List<Html> headings = Stream.concat(Stream.of("region"), columns.keySet().stream())
                .map(key -> Html.of("<th scope=\"col\" class=\"%s\">%s</th>", key, words.say("column." + key)))
                .toList();
        List<Html> lines = shown.stream()
                .map(row -> Html.of(
                        "<tr><th scope=\"row\">%s%s</th>%s</tr>",
                        words.name(row.status().region()),
                        row.shown().latest().week().equals(week)
                                ? ""
                                : Html.of(
                                        " <small>%s</small>",
                                        row.shown().latest().week()),
                        columns.entrySet().stream()
                                .map(column -> Html.of(
                                        "<td class=\"%s\">%s</td>",
                                        column.getKey(), column.getValue().apply(row)))
                                .toList()))
                .toList();
        return List.of(
                Html.of(
                        "<div class=\"scroll\" tabindex=\"0\"><table><thead><tr>%s</tr></thead><tbody>%s</tbody></table></div>",
                        headings, lines),
                rows.size() > MOST_ROWS ? Html.note(words.say("more.regions", rows.size() - MOST_ROWS)) : Html.NONE);
    }

    private String ruleOf(Alert alert) {
        return words.say("rule." + alert.getRule())
                + (alert.getMeasure() == null || alert.getMeasure() == measure
                        ? ""
                        : " (" + words.say("measure." + alert.getMeasure()) + ")");
    }

    private Object estimate(Point.Estimate estimate) {
        return estimate.isKnown()
                ? Html.of("%s <small>(%s)</small>", words.whole(estimate.value()), words.range(estimate))
                : "–";
    }
}
