package io.undercount.output.internal;

import com.fasterxml.jackson.databind.JsonNode;
import io.undercount.output.Format;
import io.undercount.output.Rows;
import io.undercount.settings.BadSettingException;
import io.undercount.settings.Setting;
import io.undercount.settings.SettingGroup;
import io.undercount.settings.Settings;
import java.io.Writer;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.stream.Stream;

/**
 * Forecasts as the model output of a hubverse hub, with FluSight's task ids. The reference date ends the week after the newest
 * count, so a hub's horizon is one less than ours.
 */
public final class Hubverse {
    private static final SettingGroup GROUP = new SettingGroup();

    private static final Setting<String> TARGET = GROUP.add(
            Setting.text("hubverse.target", "", "The hub's name for what is forecast, such as wk inc flu hosp."));

    private static final Setting<String> LOCATION = GROUP.add(
            Setting.text("hubverse.location", "", "The hub's code for a region, as in hubverse.location.US-AL=01.")
                    .in(Setting.Scope.FAMILY));

    private static final Setting<List<Integer>> HORIZONS = GROUP.add(Setting.of(
            "hubverse.horizons", "-1:3", Hubverse::horizons, "The first and the last horizon that the hub takes."));

    private final Settings settings;
    private final List<JsonNode> forecasts;
    private final boolean byAge;
    private final LocalDate reference;
    private int leftOut;

    /** From rows of {@code forecasts} as they may be shown. */
    public Hubverse(List<JsonNode> forecasts, Settings settings) {
        this.forecasts = forecasts;
        this.settings = settings;
        byAge = forecasts.stream().anyMatch(row -> row.hasNonNull("age_group"));
        List<LocalDate> origins = forecasts.stream()
                .map(row -> endOf(row).minusWeeks(row.path("horizon").asInt()))
                .sorted()
                .toList();
        reference = origins.isEmpty()
                ? LocalDate.EPOCH
                : origins.get(origins.size() / 2).plusWeeks(1);
        List<String> targets =
                forecasts.stream().map(Hubverse::targetOf).distinct().toList();
        if (targets.size() > 1 && settings.find(TARGET).isPresent()) {
            throw new BadSettingException(
                    "hubverse.target names one target, and the rows have several: " + String.join(", ", targets)
                            + "; choose one with --where measure=MEASURE and --where pathogen=PATHOGEN, where an empty pathogen is all causes");
        }
    }

    public static List<Setting<?>> settings() {
        return GROUP.all();
    }

    private static List<Integer> horizons(String text) {
        if (!text.matches("-?\\d:-?\\d")) {
            throw new IllegalArgumentException("'" + text + "' is not two horizons, as in 0:3");
        }
        List<Integer> ends =
                Stream.of(text.split(":", -1)).map(Integer::valueOf).toList();
        if (ends.get(0) > ends.get(1)) {
            throw new IllegalArgumentException(ends.get(0) + " is after " + ends.get(1));
        }
        return ends;
    }

    private static LocalDate endOf(JsonNode row) {
        return LocalDate.parse(row.path("week_end").asText());
    }

    private static String targetOf(JsonNode row) {
        return "wk inc " + (row.hasNonNull("pathogen") ? row.path("pathogen").asText() + " " : "")
                + row.path("measure").asText();
    }

    public void write(Writer out) {
        List<String> columns = Stream.of(
                        "reference_date target horizon target_end_date location age_group output_type output_type_id value"
                                .split(" "))
                .filter(column -> byAge || !column.equals("age_group"))
                .toList();
        Format.HUBVERSE.write(columns, forecasts.stream().flatMap(this::linesOf).iterator(), out);
    }

    /** How many of the weeks that the hub takes have been left out for want of quantiles, or since some are hidden. */
    public int leftOut() {
        return leftOut;
    }

    private Stream<JsonNode> linesOf(JsonNode row) {
        long horizon = Math.round(ChronoUnit.DAYS.between(reference, endOf(row)) / 7.0);
        JsonNode quantiles = row.path("quantiles");
        if (horizon < settings.get(HORIZONS).get(0)
                || horizon > settings.get(HORIZONS).get(1)) {
            return Stream.empty();
        }
        if (!quantiles.isObject() || !quantiles.valueStream().allMatch(JsonNode::isNumber)) {
            leftOut++;
            return Stream.empty();
        }
        String region = row.path("region").asText();
        return quantiles
                .propertyStream()
                .map(level -> Rows.JSON
                        .createObjectNode()
                        .put("reference_date", reference.toString())
                        .put("target", settings.find(TARGET).orElse(targetOf(row)))
                        .put("horizon", horizon)
                        .put("target_end_date", endOf(row).toString())
                        .put("location", settings.find(LOCATION, region).orElse(region))
                        .put("age_group", row.path("age_group").asText("all"))
                        .put("output_type", "quantile")
                        .put("output_type_id", level.getKey())
                        .set("value", level.getValue()));
    }
}
