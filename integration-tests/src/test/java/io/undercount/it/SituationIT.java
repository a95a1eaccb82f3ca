package io.undercount.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.URLEncoder;
import java.net.http.HttpResponse;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The overview, a region, the bulletin and the API tell one story of real data. */
class SituationIT {
    private static JsonNode get(Served service, String path) {
        HttpResponse<String> reply = service.get("/api/v1/" + path);
        assertThat(reply.statusCode()).as(path + ": " + reply.body()).isEqualTo(200);
        return Json.parse(reply.body());
    }

    private static String bulletin(Served service, String query) {
        return service.get("/api/v1/bulletin?" + query)
                .body()
                .replaceAll("</?b>", "")
                .replaceAll("<[^>]*>", " ")
                .replace("&lt;", "<")
                .replace("&#39;", "'")
                .replaceAll(" +", " ");
    }

    /** The regions that a section names after a sentence with this start. */
    private static List<String> named(JsonNode page, String start) {
        return page.path("sections")
                .valueStream()
                .flatMap(section -> section.path("blocks").valueStream())
                .filter(block -> block.path("text").asText().startsWith(start))
                .flatMap(block -> block.path("links").findValuesAsText("region").stream())
                .toList();
    }

    private static void assertAgree(Served service, String query) {
        JsonNode page = get(service, "briefing?" + query);
        JsonNode api = get(service, "situation?" + query);
        String bulletin = bulletin(service, query);

        if (!page.has("table")) {
            assertThat(bulletin).as(query).contains("no counts for a bulletin");
            return;
        }
        assertThat(bulletin)
                .as(query)
                .contains(
                        page.path("headline").asText(), page.path("standfirst").asText());
        for (String field : List.of("value", "note")) {
            assertThat(bulletin).as(query).contains(page.path("tiles").findValuesAsText(field));
        }
        assertThat(bulletin)
                .as(query)
                .containsSubsequence(page.path("sections").findValuesAsText("heading"))
                .contains(page.path("sections").findValuesAsText("text"));
        assertThat(page.path("week")).isEqualTo(api.path("week"));
        for (JsonNode row : page.path("table").path("rows")) {
            JsonNode region = Json.where(
                            api.path("regions"), "region", row.path("region").asText())
                    .get(0);
            if (region.has("count")) {
                assertThat(row.path("cells").path(0).path("text").asText().replace(",", ""))
                        .as(query)
                        .isEqualTo(region.path("count").asLong() + "");
                assertThat(region.path("week").asText())
                        .isLessThanOrEqualTo(api.path("week").asText());
            }
        }
        Stream.concat(named(page, "Above the expected").stream(), named(page, "10% positive").stream())
                .forEach(name -> assertThat(Json.where(api.path("regions"), "region", name)
                                .get(0)
                                .path("level")
                                .asText())
                        .as(query)
                        .endsWith("HIGH"));
        assertThat(Json.where(api.path("alerts"), "news", "RAISED").stream()
                        .map(alert -> alert.path("region").asText()))
                .as(query)
                .containsAll(named(page, "New alerts"));
    }

    private static void assertAgreeOnSomeDays(Served service, String from, int days, String... selections) {
        Random random = new Random(1);
        for (int i = 0; i < 4; i++) {
            assertAgree(
                    service,
                    "as_of=" + LocalDate.parse(from).plusDays(random.nextInt(days)) + "&"
                            + selections[i % selections.length]);
        }
    }

    @Test
    void judgesNoWeekThatHasHardlyBeenReported() {
        try (Served service = new Served()) {
            service.load("--sari", Needs.data("brazil/sivep_vintages_2020.csv"));
            String query = "as_of=2020-11-30&pathogen=covid19";

            assertThat(named(get(service, "briefing?" + query), "Fell below")).isEmpty();
            assertThat(get(service, "situation?" + query)
                            .path("regions")
                            .valueStream()
                            .filter(region -> region.path("count").asInt() == 0))
                    .isNotEmpty()
                    .allMatch(region -> region.path("level").asText().equals("UNKNOWN"));
            assertThat(get(service, "briefing?as_of=2020-11-30")
                            .path("standfirst")
                            .asText())
                    .containsPattern("cannot be (judged|held)");
            // Amazonas had reported nobody for the week, and some 200 confirmed in each week before.
            assertThat(get(service, "forecasts?as_of=2020-11-30&region=BR-AM&measure=cases&pathogen=covid19&horizon=1")
                            .path(0)
                            .path("forecast")
                            .asDouble())
                    .isBetween(100.0, 600.0);
            assertAgreeOnSomeDays(service, "2020-07-01", 160, "", "pathogen=covid19", "measure=deaths");
        }
    }

    @Test
    void tellsTheSameNewsEverywhere() {
        try (Served service = new Served()) {
            service.load("--sari", Needs.data("brazil/infogripe_2020_to_2026.csv"));

            assertThat(named(get(service, "briefing?as_of=2025-05-12"), "New alerts"))
                    .containsExactlyInAnyOrder("BR-PR", "BR-RS", "BR-ES");
            assertThat(Json.where(
                            get(service, "situation").path("alerts"),
                            "region",
                            "BR-AM",
                            "rule",
                            "UNEXPLAINED_EXCESS",
                            "news",
                            "RAISED"))
                    .isEmpty();
            assertThat(get(service, "story?region=BR-AM").path("verdict").asText())
                    .startsWith("Amazonas:")
                    .doesNotContain("BR-AM");
            assertAgree(service, "");
            assertAgreeOnSomeDays(service, "2023-06-01", 950, "");
        }
    }

    @Test
    void addsUpTheSeasonOfEveryRegionAsAQueryDoes() {
        try (Served service = new Served()) {
            service.load("--sari", Needs.data("us/us_cdc_allcause_to_2020w52.csv"));
            JsonNode story = get(service, "story?region=US-WV");
            double reported = Json.where(
                            get(
                                    service,
                                    "undercounts?pathogen=covid19&since="
                                            + story.path("since").asText() + "&until="
                                            + story.path("until").asText()),
                            "outcome",
                            "deaths")
                    .stream()
                    .mapToDouble(row -> row.path("reported").asDouble())
                    .sum();

            assertThat(named(get(service, "briefing"), "Judged as complete"))
                    .containsExactlyInAnyOrder("US-NY", "US-NYC");
            assertThat(get(service, "story?region=US-NY").path("verdict").asText())
                    .contains("below the expected range. Late reports would look the same");
            // West Virginia lacks the last week.
            assertThat(get(service, "briefing").path("sections").path(0).toString())
                    .contains(String.format(Locale.UK, "%,.0f", reported), "at least");
            assertThat(get(service, "alerts/board?show=all&q=jersey+deaths")
                            .path("matching")
                            .asInt())
                    .isPositive();
            assertThat(service.request("POST", "/api/v1/alerts/mute?region=Texas&until=2100-01-01", "")
                            .body())
                    .contains("US-TX");
        }
    }

    @Test
    void keepsTheSelectionAndSaysWhatAMethodLacks() {
        try (Served service = new Served()) {
            service.load(
                    "--calendar",
                    "iso",
                    "--sari",
                    Needs.data("germany/sari_weekly.csv"),
                    "--sari",
                    Needs.data("germany/sari_weekly_by_age.csv"));
            assertAgreeOnSomeDays(service, "2024-11-01", 300, "pathogen=influenza", "age_group=0-4", "");
            assertThat(get(service, "alerts/board?show=all&pathogen=rsv")
                            .path("alerts")
                            .findValuesAsText("pathogen"))
                    .contains("rsv")
                    .doesNotContain("influenza");
            JsonNode lacking = get(service, "briefing?age_group=0-4&pathogen=measles");
            assertThat(lacking.path("headline").asText())
                    .startsWith("No region has")
                    .contains("measles", "0-4");
            assertThat(lacking.path("menus").path("pathogen").toString()).contains("measles");

            service.load(
                    "--hcw-basis",
                    "onset",
                    "--cases-basis",
                    "diagnosis",
                    "--hcw",
                    Needs.data("italy/italy_hcw_by_onset.csv"),
                    "--cases",
                    Needs.data("italy/italy_cases_by_diagnosis.csv"));
            JsonNode story = get(service, "story?region=Lombardia");
            assertThat(story.path("missed").toString()).contains("ascertainment.fatality");
            assertThat(story.path("waves").findValuesAsText("peak"))
                    .hasSize(2)
                    .first()
                    .asString()
                    .startsWith("2020-03");
            assertThat(get(
                                    service,
                                    "story?region=Lombardia&until="
                                            + story.path("waves")
                                                    .path(0)
                                                    .path("until")
                                                    .asText())
                            .path("checks")
                            .toString())
                    .contains("reports trailed", "different kinds of date explain");
        }
    }

    @Test
    void keepsAnEarlyWeekApartAndAddsNotesToTheStateThatWasSeen() {
        try (Served service = new Served("--set", "sari.counts=dengue")) {
            StringBuilder weeks = new StringBuilder("region,epi_year,epi_week,measure,total\n");
            for (String region : List.of("A", "B", "C", "Early")) {
                IntStream.range(0, 4 * 52 - 20)
                        .forEach(week -> weeks.append(
                                "%s,%d,%d,cases,100\n".formatted(region, 2021 + week / 52, 1 + week % 52)));
            }
            service.load("--sari", Scratch.file("weeks.csv", weeks + "Early,2024,33,cases,900\n"));
            JsonNode page = get(service, "briefing");
            assertThat(page.path("headline").asText())
                    .contains("2024-W32", "dengue")
                    .doesNotContain("SARI");
            assertThat(named(page, "Above the expected")).isEmpty();
            assertThat(named(page, "High in a later week")).containsExactly("Early");

            service.load(
                    "--sari",
                    Scratch.file("sari.csv", RelaysIT.recent("Noted", true).replace("400,50", "900,220")));
            String id = get(service, "alerts/board?q=noted")
                    .path("alerts")
                    .path(0)
                    .path("alert_id")
                    .asText();
            String route = "/api/v1/alerts/acknowledge?alert_id=" + URLEncoder.encode(id, UTF_8) + "&severity=";
            String chinese = "已通知".repeat(160);
            assertThat(service.request("POST", route + "WARNING", "").statusCode())
                    .isEqualTo(409);
            for (String note : List.of(chinese, "Rang again")) {
                assertThat(service.request(
                                        "POST", route + "CRITICAL", note, "Content-Type", "text/plain; charset=utf-8")
                                .statusCode())
                        .isBetween(200, 204);
            }
            assertThat(get(service, "alerts/board?q=noted")
                            .path("alerts")
                            .path(0)
                            .path("notes")
                            .findValuesAsText("note"))
                    .containsExactly(chinese, "Rang again");
            assertThat(get(service, "alerts/board?q=noted&show=open&rule=SARI_UNDER_REPORTING")
                            .path("alerts"))
                    .isEmpty();
        }
    }
}
