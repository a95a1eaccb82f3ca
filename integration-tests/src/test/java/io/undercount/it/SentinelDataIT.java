package io.undercount.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SentinelDataIT {
    private static final String HUBEI = "china/hubei_cities_cases.csv";
    private static final List<String> LARGEST = List.of("Lombardia", "Emilia-Romagna", "Veneto");

    @Test
    void gives19OfThe20CellsOfWangsTable2() {
        JsonNode inventories = Json.of("analyze", "inventories", "--cases", Needs.data(HUBEI));
        Map<String, Integer> differing = new HashMap<>();
        for (Map<String, String> cell : Scratch.table(Needs.data("published/wang_table2.csv"))) {
            int ours = Json.where(inventories, "region", cell.get("region"), "date", cell.get("date"))
                    .get(0)
                    .path("infections")
                    .asInt();
            if (ours != Integer.parseInt(cell.get("infections"))) {
                differing.put(cell.get("region") + " " + cell.get("date"), ours);
            }
        }
        assertThat(differing).isEqualTo(Map.of("Wuhan 2020-01-28", 1238));
    }

    /** From NumPy. With the cities' negative days left in, rather than taken back, it gives 6.83 and 26.8 outside Wuhan. */
    @ParameterizedTest
    @CsvSource({"Wuhan, 7.75, 30.4", "Hubei, 6.96, 27.3"})
    void fitsWuhanAndTheRestOfHubei(String region, double sd, double span) {
        Path file = Scratch.file(
                "cases.csv",
                Scratch.read(Needs.data(HUBEI))
                        .lines()
                        .filter(line -> region.equals("Wuhan") || !line.startsWith("Wuhan"))
                        .toList());
        JsonNode fits = Json.of(
                "analyze",
                "curve-fits",
                "--cases",
                file,
                "--set",
                "sentinel.from=2020-01-01",
                "--set",
                "sentinel.to=2020-03-31");
        JsonNode normal =
                Json.where(fits, "region", region, "distribution", "normal").get(0);
        assertThat(normal.path("sd_days").asDouble()).isCloseTo(sd, within(0.02));
        assertThat(normal.path("interval_days").asDouble()).isCloseTo(span, within(0.1));
    }

    private static JsonNode italy(String kind, String basis, Object... more) {
        Stream<Object> call = Stream.of(
                "analyze",
                kind,
                "--hcw",
                Needs.data("italy/italy_hcw_by_onset.csv"),
                "--hcw-basis",
                "onset",
                "--cases",
                Needs.data("italy/italy_cases_by_" + basis + ".csv"),
                "--cases-basis",
                basis);
        return Json.of(Stream.concat(call, Stream.of(more)).toArray());
    }

    @ParameterizedTest
    @CsvSource({
        "diagnosis, Italy, 7",
        "diagnosis, Lombardia, 8",
        "diagnosis, Emilia-Romagna, 5",
        "onset, Italy, -2",
        "onset, Lombardia, -1"
    })
    void findsItalysLags(String basis, String region, int days) {
        JsonNode lags = italy("lags", basis, "--set", "sentinel.from=2020-01-15", "--set", "sentinel.to=2020-06-30");
        assertThat(Json.where(lags, "region", region).get(0).path("lag_days").asInt())
                .isEqualTo(days);
    }

    @Test
    void takesNeitherOnsetsNorTimeToDiagnosisForMissedCases() {
        List<JsonNode> alerts = new ArrayList<>(Json.where(italy("alerts", "onset"), "rule", "REPORTING_LAG"));
        for (String basis : List.of("onset", "diagnosis")) {
            alerts.addAll(Json.where(
                    italy("alerts", basis, "--set", "sentinel.from=2020-01-15", "--set", "sentinel.to=2020-06-30"),
                    "rule",
                    "REPORTING_LAG"));
        }
        assertThat(alerts)
                .noneMatch(alert -> LARGEST.contains(alert.path("region").asText()));
    }

    @Test
    void equalsAnalyzeWithSiblingsOnDifferentPartitions() {
        Path hcw = shuffled("italy/italy_hcw_by_onset.csv");
        Path cases = shuffled("italy/italy_cases_by_diagnosis.csv");
        Path first = Scratch.file(
                "a.csv",
                List.of(
                        "case_id,region,parent,date",
                        "1,Wuhan,Hubei,2020-02-01",
                        "2,Wuhan,Hubei,2020-02-02",
                        "3,Ezhou,Hubei,2020-02-02"));
        Path later = Scratch.file(
                "b.csv", List.of("case_id,region,parent,date,withdrawn", "2,Enshi,Hubei,2020-02-05,", "3,,,,true"));
        Path revisions = shuffled("brazil/sivep_vintages_2020.csv");
        try (Served service = new Served()) {
            service.load("--cases", cases, "--hcw", first);
            service.load("--hcw", hcw, "--hcw", later, "--cases", shuffled(HUBEI), "--sari", revisions);
            service.assertEqualsAnalyze(
                    "--cases",
                    cases,
                    "--cases",
                    Needs.data(HUBEI),
                    "--hcw",
                    hcw,
                    "--hcw",
                    first,
                    "--hcw",
                    later,
                    "--sari",
                    revisions);
            assertThat(service.query("spatial-lags")).isNotEmpty();
        }
    }

    private static Path shuffled(String file) {
        List<String> lines =
                new ArrayList<>(Scratch.read(Needs.data(file)).lines().toList());
        // A quarter of the states show as much of revisions as all would.
        lines.removeIf(line -> line.matches("BR-[E-Z].*"));
        Collections.shuffle(lines.subList(1, lines.size()), new Random(3));
        return Scratch.file("shuffled.csv", lines);
    }
}
