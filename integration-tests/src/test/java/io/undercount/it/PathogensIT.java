package io.undercount.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Several pathogens, age groups, weekly parents and ascertainment, on real data. */
class PathogensIT {
    private static JsonNode last(JsonNode rows) {
        return rows.get(rows.size() - 1);
    }

    private static List<String> causesIn(JsonNode episodes, String week) {
        return episodes.valueStream()
                .filter(row -> row.path("start_week").asText().compareTo(week) <= 0
                        && row.path("end_week").asText().compareTo(week) >= 0)
                .map(row -> row.path("cause").asText())
                .toList();
    }

    @Test
    void namesTheCausesOfGermanysWinters() {
        JsonNode episodes = Json.of(
                "analyze", "sari-estimates", "--sari", Needs.data("germany/sari_weekly.csv"), "--calendar", "iso");
        assertThat(causesIn(episodes, "2020-W48")).containsExactly("covid19");
        assertThat(causesIn(episodes, "2022-W50")).singleElement().isIn("influenza", "rsv");
        assertThat(causesIn(episodes, "2025-W07")).containsExactly("influenza");
    }

    @Test
    void givesTheAscertainmentOfCfr() {
        assertThat(last(Json.of(
                                "analyze",
                                "ascertainment",
                                "--cases",
                                Needs.data("world/uk_covid_2020.csv"),
                                "--set",
                                "ascertainment.fatality=0.014",
                                "--cases-basis",
                                "onset"))
                        .path("ascertainment")
                        .asDouble())
                .isCloseTo(0.0678, within(0.00005));
        assertThat(last(Json.of(
                                "analyze",
                                "ascertainment",
                                "--cases",
                                Needs.data("world/ebola_1976.csv"),
                                "--set",
                                "ascertainment.fatality=0.7",
                                "--set",
                                "ascertainment.delay=gamma(2.4,3.33)"))
                        .path("ascertainment")
                        .asDouble())
                .isCloseTo(0.7298, within(0.00005));
    }

    @Test
    void comesNearMostSerosurveys() {
        Map<String, NavigableMap<String, Double>> infections = new HashMap<>();
        Json.of(
                        "analyze",
                        "ascertainment",
                        "--cases",
                        Needs.data("us/nyt_us-states_to_2021-06.csv"),
                        "--set",
                        "ascertainment.fatality=0.0068")
                .forEach(row -> infections
                        .computeIfAbsent(row.path("region").asText(), region -> new TreeMap<>())
                        .put(row.path("date").asText(), row.path("infections").asDouble()));
        List<Double> ratios = Scratch.read(Needs.data("us/cdc_serosurveys.csv"))
                .lines()
                .skip(1)
                .map(line -> line.split(","))
                .filter(survey -> infections.containsKey(survey[0]) && survey[2].compareTo("2021-07") < 0)
                .map(survey ->
                        infections.get(survey[0]).floorEntry(survey[2]).getValue() / Double.parseDouble(survey[3]))
                .toList();
        assertThat(ratios)
                .hasSizeGreaterThan(1000)
                .filteredOn(ratio -> ratio >= 0.5 && ratio <= 2)
                .hasSizeGreaterThan(ratios.size() * 73 / 100);
    }

    @Test
    void servesWhatAnalyzeGivesThroughAKill() {
        String[] settings = {"--set", "ascertainment.fatality=0.014"};
        List<Object> inputs = List.of(
                "--sari",
                Needs.data("germany/sari_weekly.csv"),
                "--sari",
                Needs.data("germany/sari_weekly_by_age.csv"),
                "--cases",
                Needs.data("world/uk_covid_2020.csv"),
                "--calendar",
                "iso");
        try (Served service = new Served((Object[]) settings)) {
            Json.of(Stream.concat(Stream.of("load", "--server", service.url()), inputs.stream())
                    .toArray());
            service.program.kill();
            service.start((Object[]) settings);
            assertThat(service.request("POST", "/api/v1/sync", "").statusCode()).isEqualTo(204);
            service.assertEqualsAnalyze(
                    Stream.concat(Stream.of(settings), inputs.stream()).toArray());
            assertThat(service.query("sari-age-weeks")
                            .valueStream()
                            .map(row -> row.path("age_group"))
                            .distinct())
                    .hasSize(6);
            assertThat(service.query("sari-weeks")).hasSize(620);
        }
    }
}
