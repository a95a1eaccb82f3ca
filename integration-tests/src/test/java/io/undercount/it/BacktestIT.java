package io.undercount.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BacktestIT {
    private static Map<String, JsonNode> backtest(Object... arguments) {
        return Json.of(Stream.concat(Stream.of("backtest"), Stream.of(arguments))
                        .toArray())
                .valueStream()
                .collect(Collectors.toMap(row -> row.path("metric").asText(), row -> row));
    }

    @Test
    void alarmsSeldomAndEarlyInBrazilWithHonestIntervals() {
        Map<String, JsonNode> metrics = backtest(
                "--sari",
                Needs.data("brazil/infogripe_2020-05-28.csv"),
                "--ordinary",
                "2017-W01:2019-W52",
                "--outbreak",
                "2020-W09:2020-W18",
                "--intervals",
                "2018-W01:2019-W52");
        assertThat(metrics.get("alarm_rate").path("value").asDouble()).isLessThanOrEqualTo(0.02);
        assertThat(metrics.get("expected_coverage").path("value").asDouble()).isBetween(0.93, 0.98);
        assertThat(metrics.get("detected").path("sum").asInt()).isGreaterThanOrEqualTo(50);
        assertThat(metrics.get("detected_by_week_4").path("sum").asInt()).isGreaterThanOrEqualTo(41);
        assertThat(metrics.get("interval_coverage").path("of").asInt()).isEqualTo(648);
        assertThat(metrics.get("interval_coverage").path("value").asDouble()).isBetween(0.93, 0.98);
        assertThat(metrics.get("interval_score").path("value").asDouble()).isLessThanOrEqualTo(480);
    }

    /** Farrington finds 38, and alarms in 2.5% of these weeks. */
    @Test
    void findsMoreOfTheUnitedStatesThanFarringtonAtFewerFalseAlarms() {
        Map<String, JsonNode> metrics = backtest(
                "--sari",
                Needs.data("us/us_cdc_allcause_to_2020w52.csv"),
                "--ordinary",
                "2017-W05:2019-W52",
                "--outbreak",
                "2020-W11:2020-W20",
                "--set",
                "sari.alarm.threshold=1.7");
        assertThat(metrics.get("alarm_rate").path("value").asDouble()).isLessThanOrEqualTo(0.024);
        assertThat(metrics.get("detected").path("sum").asInt()).isGreaterThanOrEqualTo(38);
        assertThat(metrics.get("expected_coverage").path("value").asDouble()).isBetween(0.93, 0.98);
    }

    @Test
    void nowcastsBrazilsRealRevisions() {
        List<String> cases = Scratch.read(Needs.data("brazil/sivep_vintages_2020.csv"))
                .lines()
                .filter(line -> !line.contains("deaths"))
                .toList();
        Map<String, JsonNode> metrics =
                backtest("--sari", Scratch.file("cases.csv", cases), "--publications", "2020-W34:2020-W43");
        assertThat(metrics.get("nowcast_error_as_published").path("value").asDouble())
                .isCloseTo(0.344, within(0.0005));
        assertThat(metrics.get("nowcast_error").path("value").asDouble()).isLessThanOrEqualTo(0.09);
        assertThat(metrics.get("nowcast_coverage").path("value").asDouble()).isGreaterThanOrEqualTo(0.88);
    }

    /** Farrington's counts are from R's surveillance package on these same series; docs/accuracy.md has its settings. */
    @Test
    void findsMoreSimulatedOutbreaksThanFarringtonWithFewerFalseAlarms() {
        Path folder = Scratch.folder();
        Program.undercount("simulate", folder).end().succeeded();
        Map<String, JsonNode> metrics = backtest(
                "--sari",
                folder.resolve("sari.csv"),
                "--outbreaks",
                folder.resolve("outbreaks.csv"),
                "--ordinary",
                "2016-W01:2017-W52");
        // Of 23,641 ordinary weeks, those that fall short are not judged.
        assertThat(metrics.get("alarm_rate").path("of").asInt()).isBetween(23_450, 23_641);
        assertThat(metrics.get("alarm_rate").path("sum").asInt()).isLessThanOrEqualTo(525);
        assertThat(metrics.get("detected").path("sum").asInt()).isGreaterThanOrEqualTo(149);
    }
}
