package io.undercount.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.undercount.Fixtures;
import io.undercount.analysis.model.ModelAnalysis;
import io.undercount.analysis.model.ModelRows;
import io.undercount.analysis.model.Scenario;
import io.undercount.analysis.model.ScenarioData;
import io.undercount.avro.Alert;
import io.undercount.avro.AlertRule;
import io.undercount.avro.AlertState;
import io.undercount.avro.DailyReport;
import io.undercount.avro.ModelEstimate;
import io.undercount.avro.TravelReport;
import io.undercount.demo.SimulatedSpread;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Report;
import io.undercount.settings.BadSettingException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ScenarioTest {
    private static final SimulatedSpread SPREAD = new SimulatedSpread(LocalDate.parse("2021-06-30"), 1);

    @TempDir
    private Path folder;

    private BatchAnalysis analysed(String scenario, List<Report> reports) throws IOException {
        return Fixtures.analysed(
                Fixtures.settings("model.scenario.port=" + Files.writeString(folder.resolve("port.yml"), scenario)),
                reports);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void holdsTheTruthOfASimulatedEpidemic(int seed) throws IOException {
        SimulatedSpread spread = new SimulatedSpread(LocalDate.parse("2021-06-30"), seed);
        Map<String, ModelEstimate> rows =
                analysed(spread.scenario(), spread.reports()).rows(Catalogue.MODEL_ESTIMATES).stream()
                        .collect(Collectors.toMap(ModelEstimate::getQuantity, row -> row));
        spread.truth()
                .forEach((quantity, truth) -> assertThat(truth)
                        .as(quantity.toString())
                        .isBetween(
                                rows.get(quantity.toString()).getLow(),
                                rows.get(quantity.toString()).getHigh()));
        assertThat(rows.values()).extracting(ModelEstimate::getReason).containsOnlyNulls();
        // The scenario's range for the exposed spans a factor of 500, so holding the truth is no mere echo of it.
        assertThat(rows.get("exposed_at_lockdown").getHigh())
                .isLessThan(50 * rows.get("exposed_at_lockdown").getLow());
    }

    @Test
    void givesTheSameAnswerOnAnyNumberOfThreads() throws IOException {
        ScenarioData data = new ScenarioData(
                new Scenario("port", "port.yml", SPREAD.scenario() + "steps_per_day: 1"),
                analysed(SPREAD.scenario(), SPREAD.reports()).dossierOf(ModelAnalysis.subject("port")));
        assertThat(new ModelRows(data, data.calibration(500, null).run(1)).estimates())
                .isEqualTo(new ModelRows(data, data.calibration(500, null).run(3)).estimates());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            population: 2000000.0 | population: -5  | regions[1].population is impossible
            [10, 5000]            | [5000, 10]      | regions[1].exposed must be a number, or a range
            trusted: Mainland     | trusted: Inland | trusted is Inland, which is not among the regions
            lockdown              | lokdown         | lokdown is not known
            """)
    void namesTheMistakeInAScenario(String right, String wrong, String message) {
        assertThatThrownBy(
                        () -> new Scenario("port", "port.yml", SPREAD.scenario().replace(right, wrong)))
                .isInstanceOf(BadSettingException.class)
                .hasMessageContaining("port.yml: " + message);
    }

    @Test
    void alertsOnlyOnARegionThatReportsFarTooFew() throws IOException {
        List<Report> fewer = SPREAD.reports().stream()
                .filter(report -> !(report.value() instanceof DailyReport day)
                        || !day.getRegion().equals(SimulatedSpread.ORIGIN)
                        || day.getDate().getDayOfMonth() % 10 == 0)
                .toList();

        assertThat(analysed(SPREAD.scenario() + "end: 2021-06-05", fewer).rows(Catalogue.ALERTS))
                .filteredOn(alert -> alert.getRule() == AlertRule.MODEL_GAP)
                .extracting(Alert::getRegion, Alert::getState)
                .containsExactly(tuple("Port", AlertState.ACTIVE));
    }

    @Test
    void saysThatItDoesNotFitTravelInTheWrongUnit() throws IOException {
        List<Report> reports = SPREAD.reports().stream()
                .map(report -> report.value() instanceof TravelReport day
                        ? new Report(
                                report.topic(),
                                TravelReport.newBuilder(day)
                                        .setIndex(day.getIndex() / 1e6)
                                        .build())
                        : report)
                .toList();
        ScenarioData data = new ScenarioData(
                new Scenario("port", "port.yml", SPREAD.scenario() + "steps_per_day: 1"),
                analysed(SPREAD.scenario(), reports).dossierOf(ModelAnalysis.subject("port")));
        assertThat(new ModelRows(data, data.calibration(500, null).run(1)).estimates())
                .allMatch(row -> row.getReason().contains("does not fit"));
    }

    @Test
    void saysWhichDataAreLacking() throws IOException {
        List<Report> cases = SPREAD.reports().stream()
                .filter(report -> report.topic().equals(Catalogue.CASES))
                .toList();
        assertThat(analysed(SPREAD.scenario(), cases).rows(Catalogue.MODEL_ESTIMATES))
                .singleElement()
                .extracting(ModelEstimate::getReason)
                .asString()
                .contains("the travel feed has no way from Port to Mainland");
        assertThat(analysed(SPREAD.scenario().replace("Mainland", "Inland"), SPREAD.reports())
                        .rows(Catalogue.MODEL_ESTIMATES)
                        .get(0)
                        .getReason())
                .contains("no region Inland");
    }
}
