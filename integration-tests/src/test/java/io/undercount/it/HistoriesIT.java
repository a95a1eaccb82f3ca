package io.undercount.it;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** Real histories that hold the pandemic, with default settings. */
class HistoriesIT {
    private static boolean covers(JsonNode row, String start, String end, String week) {
        return row.path(start).asText().compareTo(week) <= 0
                && row.path(end).asText().compareTo(week) >= 0;
    }

    /** Without the seasons' own, which say nothing of an excess. */
    private static List<String> rulesIn(JsonNode alerts, String region, String week) {
        return alerts.valueStream()
                .filter(alert -> alert.path("region").asText().equals(region) && covers(alert, "start", "end", week))
                .map(alert -> alert.path("rule").asText())
                .filter(rule -> !rule.startsWith("SEASON"))
                .toList();
    }

    @Test
    void findsAndBlamesPlantedOutbreaksAfterThePandemic() {
        Map<String, Double> metrics = Json.of(
                        "backtest",
                        "--sari",
                        Needs.data("world/deaths_weekly.csv"),
                        "--calendar",
                        "iso",
                        "--ordinary",
                        "2023-W10:2024-W52")
                .valueStream()
                .collect(Collectors.toMap(
                        row -> row.path("metric").asText(),
                        row -> row.path("value").asDouble()));

        assertThat(metrics.get("alarm_rate")).isLessThanOrEqualTo(0.01);
        assertThat(metrics.get("planted_found")).isGreaterThanOrEqualTo(0.73);
        assertThat(metrics.get("blamed_wrongly")).isLessThanOrEqualTo(0.03);
        assertThat(metrics.get("blamed_rightly")).isGreaterThanOrEqualTo(0.9);
        assertThat(metrics.get("expected_coverage")).isBetween(0.93, 0.98);
        assertThat(metrics.get("episodes_never_closed")).isZero();
    }

    @Test
    void knowsTheWorldsWavesFromItsHeatWaves() {
        JsonNode alerts =
                Json.of("analyze", "alerts", "--sari", Needs.data("world/deaths_weekly.csv"), "--calendar", "iso");

        assertThat(rulesIn(alerts, "Ecuador", "2020-W30")).contains("SARI_UNDER_REPORTING");
        assertThat(rulesIn(alerts, "Ecuador", "2024-W20")).isEmpty();
        assertThat(rulesIn(alerts, "South Africa", "2021-W02")).contains("SARI_UNDER_REPORTING");
        assertThat(rulesIn(alerts, "Belgium", "2020-W33")).containsExactly("UNEXPLAINED_EXCESS");
    }

    @Test
    void doesNotBlameCovidForGermanysInfluenza() {
        Path file = Scratch.file(
                "germany.csv",
                Scratch.read(Needs.data("germany/sari_weekly.csv"))
                        .lines()
                        .map(line ->
                                String.join(",", List.of(line.split(",", -1)).subList(0, 6)))
                        .toList());
        JsonNode alerts = Json.of("analyze", "alerts", "--sari", file, "--calendar", "iso");

        assertThat(rulesIn(alerts, "DE", "2025-W07")).containsExactly("UNEXPLAINED_EXCESS");
        assertThat(rulesIn(alerts, "DE", "2024-W06")).doesNotContain("SARI_UNDER_REPORTING");
        assertThat(rulesIn(alerts, "DE", "2020-W48")).isEmpty();
    }

    @Test
    void copesWithBrazilsHistoryFrom2020() {
        Path file = Needs.data("brazil/infogripe_2020_to_2026.csv");
        Map<String, List<JsonNode>> weeks = Json.of("analyze", "sari-weeks", "--sari", file)
                .valueStream()
                .collect(Collectors.groupingBy(row -> row.path("region").asText()));
        List<JsonNode> episodes = Json.of("analyze", "sari-estimates", "--sari", file)
                .valueStream()
                .filter(row -> row.path("end_week").asText().compareTo("2023") > 0)
                .toList();

        assertThat(weeks.values().stream().flatMap(List::stream))
                .filteredOn(row -> row.path("week").asText().compareTo("2023") > 0)
                .isNotEmpty()
                .allMatch(row -> row.path("expected").asDouble() > 0);
        assertThat(episodes)
                .filteredOn(row -> covers(row, "start_week", "end_week", "2025-W23"))
                .extracting(row -> row.path("region").asText())
                .contains("BR-RS", "BR-SC");
        for (JsonNode episode : episodes) {
            long cases = weeks.get(episode.path("region").asText()).stream()
                    .filter(row -> covers(
                            episode, "start_week", "end_week", row.path("week").asText()))
                    .mapToLong(row -> row.path("total").asLong())
                    .sum();
            assertThat(episode.path("cum_novelty").asDouble()).isLessThan(0.9 * cases);
            assertThat(episode.path("cum_novelty_high").asLong()).isLessThanOrEqualTo(cases);
        }
    }
}
