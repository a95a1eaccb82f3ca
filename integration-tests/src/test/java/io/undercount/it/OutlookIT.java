package io.undercount.it;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Seasons and forecasts, on real data. */
class OutlookIT {
    private static final List<String> LEVELS = List.of("0.025", "0.1", "0.25", "0.5", "0.75", "0.9", "0.975");

    /** The thresholds are those of R's mem. */
    @Test
    void givesGermanysThresholds() {
        JsonNode season = Json.of(
                        "analyze",
                        "seasons",
                        "--sari",
                        Needs.data("germany/sari_weekly.csv"),
                        "--calendar",
                        "iso",
                        "--set",
                        "season.weeks=40:20",
                        "--set",
                        "sari.ignore=2019-W40:2022-W39",
                        "--where",
                        "season=2024/25",
                        "--where",
                        "pathogen=")
                .get(0);

        assertThat(Stream.of("epidemic", "medium", "high", "very_high")
                        .map(level ->
                                Math.round(season.path(level + "_threshold").asDouble())))
                .containsExactly(14_501L, 22_371L, 31_130L, 36_025L);
        assertThat(Stream.of("onset_week", "peak_week", "intensity")
                        .map(field -> season.path(field).asText()))
                .containsExactly("2024-W49", "2025-W08", "medium");
    }

    @Test
    void judgesGermanysWinterAsItWasPublished() {
        BiFunction<String, String, String> intensity = (day, week) -> Json.of(
                        "analyze",
                        "sari-weeks",
                        "--sari",
                        Needs.data("germany/hub_sari_vintages.csv"),
                        "--as-of",
                        day,
                        "--where",
                        "week=" + week)
                .get(0)
                .path("intensity")
                .asText();

        assertThat(List.of(intensity.apply("2025-02-06", "2025-W05"), intensity.apply("2025-06-30", "2025-W08")))
                .isSubsetOf("medium", "high");
        assertThat(intensity.apply("2025-06-30", "2024-W30")).isEqualTo("baseline");
    }

    @Test
    void beatsAFlatCountInBrazilsStates() {
        JsonNode metrics = Json.of(
                "backtest",
                "--sari",
                Needs.data("brazil/infogripe_2020_to_2026.csv"),
                "--forecasts",
                "2025-W10:2025-W21");

        for (int horizon = 1; horizon <= 4; horizon++) {
            assertThat(Json.where(metrics, "metric", "forecast_relative_score_" + horizon)
                            .get(0)
                            .path("value")
                            .asDouble())
                    .isLessThan(0.95);
        }
    }

    /** Each round is given only what had been published by then. */
    @ParameterizedTest
    @CsvSource({"germany/hub_sari, KIT-MeanEnsemble, 1", "us/hub_influenza, FluSight-ensemble, 3"})
    void beatsTheHubsEnsemble(String hub, String ensemble, int every) {
        var peers = Scratch.table(Needs.data(hub + "_peers.csv")).stream()
                .filter(row ->
                        row.get("model").equals(ensemble) && row.get("task").equals("forecast"))
                .collect(Collectors.groupingBy(row -> row.get("forecast_date"), TreeMap::new, Collectors.toList()));
        List<String> days = List.copyOf(peers.keySet());
        double ours = 0;
        double theirs = 0;
        List<Boolean> held = new ArrayList<>();
        for (int round = 0; round < days.size(); round += every) {
            Map<String, JsonNode> rows = Json.of(
                            "analyze",
                            "forecasts",
                            "--sari",
                            Needs.data(hub + "_vintages.csv"),
                            "--as-of",
                            days.get(round))
                    .valueStream()
                    .collect(Collectors.toMap(
                            row -> row.path("region").asText()
                                    + row.path("age_group").asText("")
                                    + row.path("week").asText(),
                            row -> row.path("quantiles")));
            for (var peer : peers.get(days.get(round))) {
                JsonNode quantiles = rows.get(peer.get("region") + peer.get("age_group") + peer.get("week"));
                double truth = Double.parseDouble(peer.get("truth"));
                ours += score(level -> quantiles.get(level).asDouble(), truth);
                theirs += score(level -> Double.parseDouble(peer.get(level)), truth);
                held.add(quantiles.get("0.025").asDouble() <= truth
                        && truth <= quantiles.get("0.975").asDouble());
            }
        }

        assertThat(ours / theirs).isLessThan(0.95);
        assertThat(Collections.frequency(held, true) / (double) held.size()).isBetween(0.9, 0.99);
    }

    private static double score(ToDoubleFunction<String> quantiles, double truth) {
        return LEVELS.stream()
                .mapToDouble(level -> {
                    double error = quantiles.applyAsDouble(level) - truth;
                    return error * ((error >= 0 ? 1 : 0) - Double.parseDouble(level));
                })
                .sum();
    }
}
