package io.undercount.it;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.undercount.output.Rows;
import io.undercount.schemas.EpiWeek;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class UnitedStatesIT {
    @Test
    void takesWeek53SuppressedCellsAndARevisionThenAnalysesAgainForNewSettings() {
        Path june = someStates("us/us_cdc_allcause_to_2020w25.csv");
        Path december = someStates("us/us_cdc_allcause_to_2020w52.csv");
        try (Served service = new Served()) {
            service.load("--sari", june);
            service.load("--sari", december);
            service.assertEqualsAnalyze("--sari", june, "--sari", december);

            Map<String, JsonNode> weeks = service.query("sari-weeks")
                    .valueStream()
                    .collect(Collectors.toMap(
                            row -> row.path("region").asText()
                                    + row.path("week").asText(),
                            row -> row));
            assertThat(weeks).containsKey("US-AK2014-W53");
            for (Map<String, String> row : Scratch.table(december)) {
                EpiWeek week =
                        new EpiWeek(Integer.parseInt(row.get("epi_year")), Integer.parseInt(row.get("epi_week")));
                JsonNode served = weeks.get(row.get("region") + week);
                assertThat(Rows.text(served.path("total"))).isEqualTo(row.get("total"));
                assertThat(Rows.text(served.path("confirmed"))).isEqualTo(row.get("confirmed"));
            }

            service.close();
            service.start("--set", Outbreak.RUPTURE);
            service.request("POST", "/api/v1/sync", "");
            service.assertEqualsAnalyze("--sari", june, "--sari", december, "--set", Outbreak.RUPTURE);
        }
    }

    /** Those from A to H, which hold the small ones with suppressed cells. All would take minutes. */
    private static Path someStates(String file) {
        return Scratch.file(
                "states.csv",
                Scratch.read(Needs.data(file))
                        .lines()
                        .filter(line -> line.matches("(region|US-[A-H]).*"))
                        .toList());
    }
}
