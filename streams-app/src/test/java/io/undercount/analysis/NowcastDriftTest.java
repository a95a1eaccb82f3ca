package io.undercount.analysis;

import static io.undercount.Fixtures.analysed;
import static io.undercount.Fixtures.settings;
import static org.assertj.core.api.Assertions.assertThat;

import io.undercount.analysis.sari.Backtest;
import io.undercount.analysis.sari.WeekRange;
import io.undercount.avro.SariReport;
import io.undercount.avro.SariWeek;
import io.undercount.schemas.Catalogue;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NowcastDriftTest {
    private static final double[] PEAKS = {60, 300, 1500, 8000};

    @ParameterizedTest
    @CsvSource({"0, 0.93", "0.5, 0.9", "0.75, 0.87"})
    void holdsTheTruthWhileDelaysDrift(double drift, double leastCoverage) {
        Backtest backtest = new Backtest(
                settings(),
                new Backtest.Plan(
                        WeekRange.parse("2000-W01:2000-W01"),
                        series -> List.of(),
                        WeekRange.ALL,
                        WeekRange.parse("2021-W12:2021-W52"),
                        null));
        for (int i = 0; i < 12; i++) {
            analysed(settings(), DriftingDelays.publications("R" + i, PEAKS[i % PEAKS.length], drift))
                    .regions()
                    .forEach(backtest::add);
        }
        Map<String, Double> metrics =
                backtest.metrics().stream().collect(Collectors.toMap(Backtest.Metric::metric, Backtest.Metric::value));

        assertThat(metrics.get("nowcast_coverage")).isBetween(leastCoverage, 0.995);
        assertThat(metrics.get("nowcast_error")).isLessThan(metrics.get("nowcast_error_as_published") / 2);
    }

    /** The total's nowcast leans on the week before, and that of the confirmed does not. */
    @Test
    void confirmsNoMoreThanThereAreInARise() {
        List<SariReport> published = DriftingDelays.publications("A", 300, 0);
        published.forEach(week -> week.setConfirmed(week.getTotal()));
        List<SariWeek> nowcast = published.stream()
                .map(SariReport::getReportedAt)
                .distinct()
                .flatMap(time -> analysed(
                        settings(),
                        published.stream()
                                .filter(week -> !week.getReportedAt().isAfter(time))
                                .toList())
                        .rows(Catalogue.SARI_WEEKS)
                        .stream())
                .filter(row -> row.getNowcastConfirmed() != null)
                .toList();

        assertThat(nowcast).isNotEmpty().allMatch(row -> row.getNowcastConfirmed() <= row.getNowcast());
    }
}
