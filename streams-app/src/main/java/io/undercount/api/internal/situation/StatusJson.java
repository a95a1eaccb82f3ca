package io.undercount.api.internal.situation;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.undercount.analysis.findings.Figures;
import io.undercount.output.Rows;
import io.undercount.situation.internal.Curve;
import io.undercount.situation.internal.Point;
import io.undercount.situation.internal.RegionStatus;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Regions and curves as the dashboard reads them. What is not known is left out, or null in a list. */
final class StatusJson {
    private StatusJson() {}

    static ObjectNode of(RegionStatus status) {
        ObjectNode row = of(status.curve()).put("region", status.region()).put("weekly", status.weekly());
        put(
                row,
                "episode",
                status.episode(),
                "start_week end_week status cause cum_novelty cum_confirmed live_rate rate_low rate_high");
        put(row, "ascertainment", status.ascertainment(), "date ascertainment ascertainment_low ascertainment_high");
        put(row, "season", status.season(), "season onset_week peak_week end_week intensity reason");
        if (status.intensity() != null) {
            row.put("intensity", status.intensity().name());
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

    private static ArrayNode list(Curve curve, ToDoubleFunction<Point> value) {
        ArrayNode list = Rows.JSON.createArrayNode();
        curve.points().forEach(point -> list.add(Figures.whole(value.applyAsDouble(point))));
        return list;
    }
}
