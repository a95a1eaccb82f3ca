package io.undercount.it;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.undercount.analysis.BatchAnalysis;
import io.undercount.avro.Alert;
import io.undercount.avro.AlertRule;
import io.undercount.avro.SariStatus;
import io.undercount.cli.AllSettings;
import io.undercount.cli.internal.client.Connection;
import io.undercount.cli.internal.client.ServiceClient;
import io.undercount.epi.stats.Estimate;
import io.undercount.epi.stats.Samples;
import io.undercount.schemas.Catalogue;
import io.undercount.settings.Settings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How many were missed, on real data. */
class UndercountsIT {
    private static final String ENGLAND = "uk/england_daily.csv";

    private static List<JsonNode> where(JsonNode rows, String... pairs) {
        List<JsonNode> found = Json.where(rows, pairs);
        assertThat(found).isNotEmpty();
        return found;
    }

    private static double median(DoubleStream values) {
        return Samples.quantile(values.toArray(), 0.5);
    }

    @Test
    void findsNewYorkCitysMissedDeathsAndLosesNoneOfTexassToIncompleteWeeks() {
        Path file = Needs.data("us/us_cdc_allcause_to_2020w52.csv");
        JsonNode spring =
                Json.of("analyze", "undercounts", "--sari", file, "--from", "2020-03-08", "--to", "2020-06-27");
        assertThat(where(spring, "region", "US-NYC", "pathogen", "covid19")
                        .get(0)
                        .path("missed")
                        .asDouble())
                .isBetween(4500.0, 7000.0);
        JsonNode years = Json.of("analyze", "undercounts", "--sari", file, "--period", "year");
        assertThat(where(years, "region", "US-TX", "pathogen", "covid19", "period", "2020")
                        .get(0)
                        .path("unconfirmed")
                        .asDouble())
                .isGreaterThan(6000);
    }

    @ParameterizedTest
    @CsvSource({"us/us_cdc_allcause_to_2020w52.csv, epi", "world/deaths_weekly.csv, iso"})
    void givesOneVerdictThatFollowsItsInterval(String file, String calendar) {
        BatchAnalysis batch = AnalyzeOnce.of("--sari", Needs.data(file), "--calendar", calendar);
        Map<String, Alert> alerts = batch.rows(Catalogue.ALERTS).stream()
                .filter(alert -> alert.getRule() == AlertRule.SARI_UNDER_REPORTING)
                .collect(Collectors.toMap(alert -> alert.getRegion() + alert.getStart(), alert -> alert));
        assertThat(batch.rows(Catalogue.SARI_ESTIMATES))
                .filteredOn(row -> row.getMissing() != null)
                .hasSizeGreaterThan(40)
                .allSatisfy(row -> {
                    Alert alert = alerts.get(row.getRegion() + row.getStartWeek());
                    assertThat(row.getStatus() == SariStatus.UNDER_REPORTED)
                            .isEqualTo(row.getMissingLow() > 0)
                            .isEqualTo(row.getRateLow() > 0);
                    assertThat(row.getRateLow()).isBetween(-1.0, row.getRate());
                    if (alert != null || row.getMissingLow() > 0) {
                        assertThat(alert.getEvidence())
                                .containsEntry("missing", (double) row.getMissing())
                                .containsEntry("rate_low", row.getRateLow());
                    }
                });
    }

    @Test
    void takesBrazilsNewestWeekForIncomplete() {
        JsonNode weeks = Json.of(
                "analyze",
                "sari-weeks",
                "--sari",
                Needs.data("brazil/infogripe_2020_to_2026.csv"),
                "--where",
                "week=2026-W07");
        assertThat(where(weeks, "provisional", "true")).hasSizeGreaterThanOrEqualTo(20);
    }

    /** The truth is Abbott and Funk's, from the whole survey. */
    @ParameterizedTest
    @CsvSource({"0, 1, 1.15, 2", "13, 26, 1.35, 3.5"})
    void followsEnglandsInfections(int first, int every, double factor, double width) {
        List<String> lines =
                Scratch.read(Needs.data("uk/england_survey.csv")).lines().toList();
        Path surveys = Scratch.file(
                "surveys.csv",
                IntStream.range(0, lines.size())
                        .filter(line -> line == 0 || (line > first && (line - 1 - first) % every == 0))
                        .mapToObj(lines::get)
                        .toList());
        JsonNode rows = Json.of(
                "analyze",
                "undercounts",
                "--cases",
                Needs.data(ENGLAND),
                "--signals",
                surveys,
                "--set",
                "ascertainment.fatality=0.0068",
                "--period",
                "quarter");
        List<Estimate> ratios = Scratch.table(Needs.data("uk/england_infections.csv")).stream()
                .map(truth -> {
                    JsonNode row = where(rows, "outcome", "infections", "period", truth.get("period"))
                            .get(0);
                    ToDoubleFunction<String> ratio =
                            field -> row.path(field).asDouble() / Double.parseDouble(truth.get("infections"));
                    return new Estimate(
                            ratio.applyAsDouble("estimated"),
                            ratio.applyAsDouble("estimated_low"),
                            ratio.applyAsDouble("estimated_high"));
                })
                .toList();
        assertThat(median(ratios.stream().mapToDouble(ratio -> Math.max(ratio.value(), 1 / ratio.value()))))
                .isLessThan(factor);
        assertThat(median(ratios.stream().mapToDouble(ratio -> ratio.high() / ratio.low())))
                .isLessThan(width);
        assertThat(ratios)
                .filteredOn(ratio -> ratio.low() <= 1 && ratio.high() >= 1)
                .hasSizeGreaterThanOrEqualTo(8);
    }

    @Test
    void predictsTheLaterSerosurveysOfTheUnitedStates() {
        Map<String, Double> people = Scratch.table(Needs.data("us/populations.csv")).stream()
                .collect(Collectors.toMap(row -> row.get("region"), row -> Double.valueOf(row.get("population"))));
        Stream<String> surveys = Scratch.table(Needs.data("us/cdc_serosurveys.csv")).stream()
                .filter(row -> people.containsKey(row.get("region")))
                .map(row -> Stream.of("infections", "low", "high")
                        .map(field ->
                                String.valueOf(Double.parseDouble(row.get(field)) / people.get(row.get("region"))))
                        .collect(Collectors.joining(
                                ",",
                                row.get("region") + "," + row.get("last_specimen") + ",seroprevalence,",
                                "," + people.get(row.get("region")).longValue())));
        JsonNode metrics = Json.of(
                "backtest",
                "--cases",
                Needs.data("us/nyt_us-states_to_2021-06.csv"),
                "--signals",
                Scratch.file(
                        "surveys.csv",
                        Stream.concat(Stream.of("region,date,signal,value,low,high,population"), surveys)
                                .toList()),
                "--surveys-until",
                "2020-10-31",
                "--set",
                "ascertainment.fatality=0.0068");
        ToDoubleFunction<String> value =
                metric -> where(metrics, "metric", metric).get(0).path("value").asDouble();
        assertThat(value.applyAsDouble("survey_factor")).isLessThan(1.33);
        assertThat(value.applyAsDouble("survey_coverage")).isGreaterThan(0.8);
        assertThat(value.applyAsDouble("survey_interval_width")).isLessThan(3.8);
    }

    @Test
    void servesWhatAnalyzeGivesForAnyPeriodAndExportsIt() {
        Object[] inputs = {
            "--cases",
            Needs.data(ENGLAND),
            "--signals",
            Needs.data("uk/england_survey.csv"),
            "--sari",
            Needs.ROOT.resolve("docs/weekly.csv")
        };
        try (Served service = new Served()) {
            service.load(inputs);
            service.assertEqualsAnalyze(inputs);
            JsonNode analysed = Json.of(Stream.concat(
                            Stream.of("analyze", "undercounts", "--period", "quarter", "--from", "2021-02-10"),
                            Stream.of(inputs))
                    .toArray());
            assertThat(Json.of(
                            "query",
                            "undercounts",
                            "--period",
                            "quarter",
                            "--from",
                            "2021-02-10",
                            "--server",
                            service.url()))
                    .isEqualTo(analysed);
            List<JsonNode> paged = new ArrayList<>();
            new ServiceClient(new Connection(new Settings(AllSettings.LIST, Map.of("server", service.url()))))
                    .rows(
                            Catalogue.UNDERCOUNTS,
                            List.of(
                                    Map.entry("by", "quarter"),
                                    Map.entry("since", "2021-02-10"),
                                    Map.entry("limit", "7"),
                                    Map.entry("as_of", "2100-01-01")))
                    .forEachRemaining(paged::add);
            assertThat(paged).containsExactlyElementsOf(analysed);
            Path folder = Scratch.folder();
            Program.undercount("export", folder, "--server", service.url())
                    .end()
                    .succeeded();
            Program.undercount("verify", folder).end().succeeded();
        }
    }
}
