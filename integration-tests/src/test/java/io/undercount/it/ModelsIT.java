package io.undercount.it;

import static io.undercount.it.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.undercount.connectors.TidyWriter;
import io.undercount.demo.SimulatedSpread;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Report;
import io.undercount.schemas.Topic;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ModelsIT {
    private static Map<String, JsonNode> wuhan(String scenario, Object... more) {
        Stream<Object> call = Stream.of(
                "model",
                "semir",
                "--scenario",
                scenario,
                "--cases",
                Needs.data("china/china_3regions_cases.csv"),
                "--travel",
                Needs.data("china/travel_baidu.csv"));
        return Json.of(Stream.concat(call, Stream.of(more)).toArray())
                .valueStream()
                .collect(Collectors.toMap(row -> row.path("quantity").asText(), row -> row));
    }

    @Test
    void peaksAsHuFoundWithTheirValues() throws Exception {
        Path folder = Scratch.folder();
        Map<String, JsonNode> rows = wuhan(
                "wuhan-2020-published",
                "--what-if",
                "3.5,4.5",
                "--figure",
                folder.resolve("f.svg"),
                "--trajectories",
                folder.resolve("t.csv"));
        assertThat(rows.get("missed_peak").path("estimate").asDouble()).isBetween(24_000.0, 32_400.0);
        assertThat(rows.get("missed_peak").path("date").asText()).isBetween("2020-02-02", "2020-02-06");
        assertThat(rows.get("missed_at_lockdown").path("estimate").asDouble()).isGreaterThan(5_000);
        assertThat(rows.get("total_cases").path("estimate").asDouble())
                .isStrictlyBetween(
                        rows.get("total_cases at 3.5 contacts").path("estimate").asDouble(),
                        rows.get("total_cases at 4.5 contacts").path("estimate").asDouble());
        assertThat(Scratch.table(folder.resolve("t.csv"))).hasSize(3 * 3 * 62);
        assertThat(javax.xml.parsers.DocumentBuilderFactory.newInstance()
                        .newDocumentBuilder()
                        .parse(folder.resolve("f.svg").toFile())
                        .getElementsByTagName("polygon")
                        .getLength())
                .isEqualTo(4);
    }

    @Test
    void showsThatTheDataDoNotPinTheExposedDown() {
        Map<String, JsonNode> rows = wuhan("wuhan-2020");
        assertThat(rows.get("fit_rmse").path("estimate").asDouble()).isLessThanOrEqualTo(45);
        assertThat(rows.get("exposed_at_lockdown").path("low").asDouble()).isLessThan(11_000);
        assertThat(rows.get("exposed_at_lockdown").path("high").asDouble()).isGreaterThan(73_000);
        assertThat(rows.get("travellers_per_point").path("pinned_down").asBoolean())
                .isFalse();
    }

    static Path file(SimulatedSpread spread, Topic<?> topic) {
        return Scratch.file(
                "in.csv",
                TidyWriter.write(spread.reports().stream()
                        .filter(report -> report.topic().equals(topic))
                        .map(Report::value)
                        .toList()));
    }

    @Test
    void keepsReportsFlowingDuringAFitAndFitsAgainAfterACrash() {
        SimulatedSpread spread =
                new SimulatedSpread(LocalDate.now(ZoneOffset.UTC).minusDays(1), 1);
        Path scenario = Scratch.file("port.yml", spread.scenario() + "runs: 10000000\nsteps_per_day: 64");
        Object[] inputs = {"--cases", file(spread, Catalogue.CASES), "--travel", file(spread, Catalogue.TRAVEL)};
        try (Served service = new Served("--set", "model.scenario.port=" + scenario)) {
            Json.of(Stream.concat(Stream.of("load", "--server", service.url()), Stream.of(inputs))
                    .toArray());
            await().until(() -> Program.start(Program.JAVA.replaceAll("java$", "jstack"), service.program.pid())
                    .end()
                    .out()
                    .contains("Calibration.run"));
            service.load("--sari", Outbreak.file("A"));
            assertThat(service.query("sari-weeks")).hasSize(326);
            assertThat(service.query("model-estimates"))
                    .noneMatch(row -> row.path("estimate").isNumber());
            service.program.kill();
            Object[] quicker = {
                "--set", "model.scenario.port=" + Scratch.file("port.yml", spread.scenario() + "steps_per_day: 2")
            };
            service.start(quicker);
            assertThat(service.request("POST", "/api/v1/sync", "").statusCode()).isEqualTo(204);
            assertThat(Json.where(
                            service.query("alerts"), "rule", "MODEL_GAP", "region", "Port", "historical", "false"))
                    .hasSize(1);
            assertThat(service.query("model-estimates"))
                    .isEqualTo(Json.of(Stream.of(new Object[] {"analyze", "model-estimates"}, inputs, quicker)
                            .flatMap(Stream::of)
                            .toArray()));
        }
    }
}
