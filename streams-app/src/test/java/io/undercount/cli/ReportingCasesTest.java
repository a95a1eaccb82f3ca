package io.undercount.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import io.undercount.output.Rows;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Invented files in which something happens to the reporting, and the epidemic is known. */
class ReportingCasesTest {
    private static final Path FILES = Path.of("src/test/resources/reporting");
    private static final String SHORTFALL = "REPORTING_SHORTFALL";

    private static List<JsonNode> analyze(String... arguments) throws IOException {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int code = Main.run(
                new PrintWriter(out),
                new PrintWriter(err),
                Stream.concat(Stream.of("analyze", "--format", "json"), Stream.of(arguments))
                        .toArray(String[]::new));
        assertThat(code).as(err.toString()).isZero();
        return Rows.JSON.readTree(out.toString()).valueStream().toList();
    }

    private static List<JsonNode> weekly(String kind, String name) throws IOException {
        return asOf("2030-01-01", kind, name);
    }

    private static List<JsonNode> asOf(String day, String kind, String name) throws IOException {
        return analyze(kind, "--sari", FILES.resolve(name).toString(), "--calendar", "iso", "--as-of", day);
    }

    private static List<JsonNode> daily(String kind, String name, String... more) throws IOException {
        return analyze(Stream.concat(
                        Stream.of(
                                kind,
                                "--cases",
                                FILES.resolve(name).toString(),
                                "--set",
                                "ascertainment.fatality=0.007"),
                        Stream.of(more))
                .toArray(String[]::new));
    }

    private static List<JsonNode> between(List<JsonNode> rows, String field, String first, String last) {
        List<JsonNode> found = rows.stream()
                .filter(row -> row.path(field).asText().compareTo(first) >= 0
                        && row.path(field).asText().compareTo(last) <= 0)
                .toList();
        assertThat(found).as("rows from %s to %s", first, last).isNotEmpty();
        return found;
    }

    private static List<JsonNode> where(List<JsonNode> rows, String field, String value) {
        return between(rows, field, value, value);
    }

    private static double mean(List<JsonNode> rows, String field) {
        return rows.stream()
                .mapToDouble(row -> row.path(field).asDouble())
                .average()
                .orElseThrow();
    }

    private static List<String> spans(List<JsonNode> alerts) {
        return alerts.stream()
                .map(alert -> alert.path("rule").asText() + " "
                        + alert.path("start").asText() + " " + alert.path("end").asText())
                .toList();
    }

    @Test
    void findsAWaveThatSilentHospitalsHide() throws IOException {
        List<JsonNode> weeks = weekly("sari-weeks", "sites-fall-then-wave.csv");
        assertThat(spans(weekly("alerts", "sites-fall-then-wave.csv")))
                .containsExactly(SHORTFALL + " 2024-W18 2024-W39", "SARI_UNDER_REPORTING 2024-W32 2024-W39");
        assertThat(between(weeks, "week", "2024-W32", "2024-W34"))
                .anyMatch(week -> week.path("alarm").asBoolean());
        assertThat(mean(between(weeks, "week", "2024-W34", "2024-W39"), "complete"))
                .isCloseTo(2 * mean(between(weeks, "week", "2023-W34", "2023-W39"), "total"), withinPercentage(10));
    }

    @ParameterizedTest
    @ValueSource(strings = {"sites-join.csv", "network-grows.csv"})
    void takesMoreHospitalsForNoExcess(String file) throws IOException {
        assertThat(weekly("sari-estimates", file))
                .noneMatch(episode -> episode.path("end_week").asText("").compareTo("2024-W30") > 0);
    }

    @Test
    void takesASilentChristmasForNoFall() throws IOException {
        assertThat(between(weekly("sari-weeks", "network-grows.csv"), "week", "2024-W51", "2025-W02"))
                .anyMatch(week -> week.path("coverage").asDouble() < 0.85)
                .allMatch(week -> week.path("total").asDouble()
                        >= week.path("expected_low").asDouble());
    }

    @Test
    void keepsTheHistoryOfANetworkThatGrows() throws IOException {
        List<JsonNode> weeks = where(weekly("sari-weeks", "network-by-hospital.csv"), "region", "Net");
        assertThat(weeks).hasSize(322).allMatch(week -> week.hasNonNull("total"));
        assertThat(weeks.subList(53, 322)).allMatch(week -> week.hasNonNull("expected"));
        assertThat(between(weeks, "week", "2024-W30", "2025-W10"))
                .noneMatch(week -> week.path("alarm").asBoolean());
    }

    @Test
    void findsAnOutbreakWhileANetworkGrows(@TempDir Path folder) throws IOException {
        List<String> lines = new ArrayList<>();
        long added = 0;
        for (String line : Files.readAllLines(FILES.resolve("network-by-hospital.csv"))) {
            String[] cells = line.split(",");
            if (cells[2].equals("2024") && cells[3].matches("4[6-9]|5[01]")) {
                added += Long.parseLong(cells[5]);
                cells[5] = String.valueOf(2 * Long.parseLong(cells[5]));
            }
            lines.add(String.join(",", cells));
        }
        Path file = Files.write(folder.resolve("doubled.csv"), lines);
        JsonNode episode = where(
                        where(weekly("sari-estimates", file.toString()), "region", "Net"), "start_week", "2024-W46")
                .get(0);
        assertThat(added)
                .isBetween(
                        episode.path("cum_novelty_low").asLong(),
                        episode.path("cum_novelty_high").asLong());
    }

    @ParameterizedTest
    @CsvSource({
        "publication-batch.csv,        2025-01-22, 2025-W03, 1254, added a batch",
        "publication-deduplicated.csv, 2025-01-22, 2025-W03, 1254, cut the",
        "publication-deduplicated.csv, 2025-01-22, 2024-W52, 1211, cut the",
        "publication-stale.csv,        2025-01-08, 2025-W01, 1233, is stale"
    })
    void learnsNoDelayFromAnOddPublication(String file, String day, String week, double right, String words)
            throws IOException {
        assertThat(mean(where(asOf(day, "sari-weeks", file), "week", week), "complete"))
                .isCloseTo(right, withinPercentage(5));
        assertThat(where(asOf(day, "alerts", file), "rule", "DATA_QUALITY"))
                .singleElement()
                .matches(alert -> alert.path("summary").asText().contains(words));
    }

    @Test
    void doesNotKnowTheNewWeekOfAStalePublication() throws IOException {
        JsonNode week = where(asOf("2025-01-01", "sari-weeks", "publication-stale.csv"), "week", "2024-W52")
                .get(0);
        assertThat(week.path("provisional").asBoolean()).isTrue();
        assertThat(List.of("nowcast", "complete", "excess")).noneMatch(week::hasNonNull);
    }

    @Test
    void setsAHolidaysCatchUpAgainstItsDip() throws IOException {
        List<JsonNode> weeks = weekly("sari-weeks", "holiday-catch-up.csv");
        assertThat(weeks)
                .filteredOn(week -> week.path("week").asText().matches(".*W(0[1-4]|1[4-9])"))
                .isNotEmpty()
                .noneMatch(week -> week.path("alarm").asBoolean());
        assertThat(spans(weekly("alerts", "holiday-catch-up.csv")))
                .filteredOn(span -> span.matches("DATA_QUALITY .*W5. .*W0."))
                .hasSize(9);
    }

    @Test
    void learnsNothingFromAPauseWrittenAsZeros() throws IOException {
        List<JsonNode> alerts = weekly("alerts", "pause-as-zeros.csv");
        assertThat(spans(alerts))
                .containsExactly(SHORTFALL + " 2023-W19 2023-W38", "SARI_UNDER_REPORTING 2024-W20 2024-W27");
        assertThat(alerts.get(1).at("/evidence/missing").asDouble()).isCloseTo(2_100, withinPercentage(5));
    }

    @ParameterizedTest
    @CsvSource({"frozen-totals.csv, 2021-11-15, 2022-02-10", "turns-weekly.csv, 2021-05-01, 2021-09-05"})
    void spreadsACatchUpOverItsDays(String file, String first, String last) throws IOException {
        assertThat(between(daily("inventories", file), "date", first, last))
                .allSatisfy(
                        day -> assertThat(day.path("infections").asDouble()).isCloseTo(1_000, withinPercentage(10)));
    }

    @Test
    void tellsOfTotalsWhileTheyStandStill() throws IOException {
        assertThat(where(daily("alerts", "frozen-totals.csv", "--as-of", "2021-12-15"), "rule", SHORTFALL))
                .singleElement()
                .matches(alert -> alert.path("state").asText().equals("ACTIVE"));
    }

    @Test
    void takesANewDefinitionOfDeathsForNoChangeOfTesting() throws IOException {
        assertThat(daily("alerts", "deaths-redefined.csv"))
                .extracting(alert -> alert.path("rule").asText())
                .contains("DATA_QUALITY")
                .doesNotContain("LOW_ASCERTAINMENT");
        assertThat(between(daily("ascertainment", "deaths-redefined.csv"), "date", "2022-01-01", "2022-06-30"))
                .allSatisfy(day -> assertThat(day.path("recent").asDouble()).isCloseTo(0.35, within(0.03)));
    }

    private static Path file(Path folder, String header, int rows, IntFunction<String> row) throws IOException {
        return Files.writeString(
                folder.resolve("f.csv"),
                IntStream.range(0, rows).mapToObj(row).collect(Collectors.joining("\n", header + "\n", "\n")));
    }

    /** Forty sites bring 400 a week. In one week there is something else, and after it, the sites may be blank. */
    @ParameterizedTest
    @CsvSource({"400, 400, 40", "100, 10, ''"})
    void letsNoOddWeekOfSitesLast(int total, int sites, String later, @TempDir Path folder) throws IOException {
        Path file = file(
                folder,
                "region,week,measure,total,sites",
                170,
                week -> "A,%s,cases,%s"
                        .formatted(
                                LocalDate.of(2020, 1, 4).plusWeeks(week),
                                week == 150 ? total + "," + sites : "400," + (week < 150 ? "40" : later)));
        assertThat(analyze("sari-weeks", "--sari", file.toString()).subList(151, 170))
                .allMatch(week -> week.path("complete").asInt() == 400
                        && !week.path("alarm").asBoolean());
    }

    @Test
    void tellsOfADailyCountThatDropsAndAddsSilentSitesToInfections(@TempDir Path folder) throws IOException {
        IntFunction<LocalDate> date = LocalDate.of(2021, 1, 1)::plusDays;
        Path dropped = file(
                folder,
                "region,date,new_cases",
                100,
                day -> "A,%s,%d".formatted(date.apply(day), day >= 50 && day < 70 ? 100 : 1000));
        assertThat(where(analyze("alerts", "--cases", dropped.toString()), "rule", SHORTFALL))
                .singleElement()
                .satisfies(alert ->
                        assertThat(alert.at("/evidence/lacking").asInt()).isEqualTo(20 * 900));
        Path halved = file(
                folder,
                "region,date,new_cases,new_deaths,sites",
                400,
                day -> "A,%s,%s".formatted(date.apply(day), day < 200 ? "1000,20,40" : "500,10,20"));
        List<JsonNode> rows =
                analyze("ascertainment", "--cases", halved.toString(), "--set", "ascertainment.fatality=0.007");
        assertThat(rows.get(rows.size() - 1).path("infections").asDouble())
                .isCloseTo(400 * 20 / 0.007, withinPercentage(4));
    }
}
