package io.undercount.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** The published tables of Paixão et al. (2021). */
final class PaixaoTables {
    private PaixaoTables() {}

    static void assertMatch(JsonNode estimates, JsonNode weeks) {
        List<Map<String, String>> published = Scratch.table(Needs.data("published/paixao_tables.csv"));
        assertThat(estimates).hasSize(54).hasSameSizeAs(published);
        for (Map<String, String> row : published) {
            String[] series = {"region", row.get("region"), "measure", row.get("measure")};
            assertEstimate(Json.where(estimates, series).get(0), row);
            assertThat(Json.where(weeks, series).stream()
                            .filter(week -> week.path("change_point").asBoolean())
                            .map(week -> week.path("week").asText())
                            .filter(week -> week.startsWith("2020"))
                            .findFirst()
                            .orElse(""))
                    .as(row.toString())
                    .isEqualTo(row.get("change_point_week"));
        }
    }

    private static void assertEstimate(JsonNode ours, Map<String, String> row) {
        String name = row.toString();
        ToDoubleFunction<String> printed = column -> Double.parseDouble(row.get(column));
        assertThat(ours.path("status").asText()).as(name).isEqualTo(row.get("status"));
        assertThat(ours.path("mean_error").asDouble())
                .as(name)
                .isCloseTo(printed.applyAsDouble("mean_error"), within(0.00051));
        assertThat(Math.max(0, ours.path("cum_novelty").asLong())).as(name).hasToString(row.get("cum_novelty"));
        assertThat(ours.path("cum_confirmed").asText()).as(name).isEqualTo(row.get("cum_confirmed"));
        if (row.get("rate").isEmpty()) {
            assertThat(ours.path("rate").isNull()).as(name).isTrue();
        } else {
            assertThat(ours.path("rate").asDouble()).as(name).isCloseTo(printed.applyAsDouble("rate"), within(0.00051));
        }
        // Both ends come from 1,000 random draws, here and in the paper.
        double noise = 0.2 * (printed.applyAsDouble("mean_error_high") - printed.applyAsDouble("mean_error_low"));
        for (String end : List.of("mean_error_low", "mean_error_high")) {
            assertThat(ours.path(end).asDouble()).as(name).isCloseTo(printed.applyAsDouble(end), within(noise));
        }
    }
}
