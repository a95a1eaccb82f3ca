package io.undercount.api.internal.situation;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.undercount.analysis.findings.Figures;
import io.undercount.avro.Alert;
import io.undercount.output.Rows;
import io.undercount.schemas.Catalogue;
import io.undercount.situation.internal.AlertChanges;
import io.undercount.situation.internal.Briefing;
import io.undercount.situation.internal.Curve;
import io.undercount.situation.internal.Point;
import io.undercount.situation.internal.RegionStatus;
import io.undercount.situation.internal.Situation;
import io.undercount.situation.internal.Standing;
import io.undercount.situation.internal.Total;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** A briefing as figures, for programs. What is not known is left out, or null in a list. */
public final class StatusJson {
    private StatusJson() {}

    /** {@code /api/v1/situation}. */
    public static ObjectNode of(Overviews overviews, Overviews.Overview overview, List<String> only) {
        Situation situation = overview.survey().situation();
        ObjectNode page = PageJson.selection(overviews, overview);
        ObjectNode names = page.putObject("names");
        ObjectNode parents = page.putObject("parents");
        for (RegionStatus region : situation.regions()) {
            Optional.of(overview.words().name(region.region()))
                    .filter(name -> !name.equals(region.region()))
                    .ifPresent(name -> names.put(region.region(), name));
            Optional.of(situation.parentOf(region))
                    .filter(parent -> !parent.isEmpty())
                    .ifPresent(parent -> parents.put(region.region(), parent));
        }
        Map<String, Standing> standings = overview.briefing().stream()
                .flatMap(briefing -> briefing.regions().stream())
                .collect(Collectors.toMap(Standing::region, region -> region));
        page.putArray("regions")
                .addAll(situation.regions().stream()
                        .map(region -> of(region, standings.get(region.region())))
                        .toList());
        overview.briefing().ifPresent(briefing -> page.set("total", of(briefing.total())));
        Stream<Alert> ended = overview.briefing().map(Briefing::changes).stream()
                .flatMap(changes -> changes.alerts().getOrDefault(AlertChanges.Change.ENDED, List.of()).stream())
                .flatMap(alert -> overview.results().all(Catalogue.ALERTS, alert.getAlertId()).stream()
                        .filter(now -> now.getAlertId().equals(alert.getAlertId())));
        Map<String, AlertChanges.Change> news = overview.news();
        page.putArray("alerts")
                .addAll(Stream.concat(overview.active().stream(), ended)
                        .map(alert -> (overview.asOf() == null ? overviews.board.withResponses(alert) : Rows.of(alert))
                                .put("news", Objects.toString(news.get(alert.getAlertId()), null)))
                        .toList());
        page.putArray("mutes")
                .addAll(overviews.board.mutes().stream()
                        .filter(mute -> overview.asOf() == null && (only.isEmpty() || only.contains(mute.getRegion())))
                        .map(Rows::of)
                        .toList());
        return page;
    }

    private static ObjectNode of(Total total) {
        ObjectNode row = of(total.curve())
                .put("region", total.region())
                .put("weekly", total.weekly())
                .put("added", total.added())
                .put("left_out", total.leftOut())
                .put("inferred", total.inferred());
        row.putArray("weeks")
                .addAll(total.curve().points().stream().map(StatusJson::of).toList());
        return row;
    }

    private static ObjectNode of(RegionStatus status, @Nullable Standing standing) {
        ObjectNode row = of(standing == null ? status.curve() : standing.curve())
                .put("region", status.region())
                .put("weekly", status.weekly());
        put(
                row,
                "episode",
                status.episode(),
                "start_week end_week status cause cum_novelty cum_confirmed live_rate rate_low rate_high");
        put(row, "ascertainment", status.ascertainment(), "date ascertainment ascertainment_low ascertainment_high");
        put(row, "season", status.season(), "season onset_week peak_week end_week intensity reason");
        if (standing != null) {
            Optional.ofNullable(standing.intensity()).ifPresent(intensity -> row.put("intensity", intensity.name()));
            put(row, "share_missed", standing.missed().percent().value() / 100);
        }
        if (!status.curve().isEmpty()) {
            row.put("latest_week", status.curve().latest().week().toString());
        }
        put(row, "lag", status.lag(), "lag_days lag_low lag_high");
        return row;
    }

    private static void put(ObjectNode row, String name, @Nullable SpecificRecord record, String fields) {
        if (record != null) {
            row.set(name, Rows.of(record).retain(fields.split(" ")).removeNulls());
        }
    }

    static ObjectNode of(Curve curve) {
        ObjectNode row = Rows.JSON
                .createObjectNode()
                .put("level", curve.level().name())
                .put("level_before", curve.levelBefore().name())
                .put("became_high", curve.hasBecomeHigh())
                .put("trend", curve.trend().name());
        if (!curve.isEmpty()) {
            row.setAll(of(curve.latest()));
            curve.forecasts().stream()
                    .limit(1)
                    .forEach(next -> put(row, "p_rising", requireNonNullElse(next.getPRising(), Double.NaN)));
            row.set("counts", list(curve, Point::best));
            row.set("highs", list(curve, point -> point.expected().high()));
        }
        return row;
    }

    static ObjectNode of(Point point) {
        ObjectNode row = Rows.JSON
                .createObjectNode()
                .put("week", point.week().toString())
                .put("provisional", point.provisional());
        put(row, "count", point.count());
        put(row, "per_100k", point.per100k());
        put(row, "share", point.share());
        Map.of("expected", point.expected(), "nowcast", point.nowcast()).forEach((name, estimate) -> {
            put(row, name, estimate.value());
            put(row, name + "_low", estimate.low());
            put(row, name + "_high", estimate.high());
        });
        return row;
    }

    private static void put(ObjectNode row, String name, double value) {
        if (Double.isFinite(value)) {
            row.put(name, Math.rint(1000 * value) / 1000);
        }
    }

    static ArrayNode list(Curve curve, ToDoubleFunction<Point> value) {
        ArrayNode list = Rows.JSON.createArrayNode();
        curve.points().forEach(point -> list.add(Figures.whole(value.applyAsDouble(point))));
        return list;
    }
}
