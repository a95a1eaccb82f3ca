package io.undercount.situation.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.undercount.analysis.Analysis;
import io.undercount.analysis.internal.series.HeldReports;
import io.undercount.avro.Calendar;
import io.undercount.avro.DailyReport;
import io.undercount.avro.Forecast;
import io.undercount.avro.Measure;
import io.undercount.avro.SariReport;
import io.undercount.cli.AllSettings;
import io.undercount.geography.internal.Geography;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.EpiWeek;
import io.undercount.schemas.Report;
import io.undercount.settings.Settings;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SituationTest {
    private static final Point.Estimate EXPECTED = new Point.Estimate(100, 80, 120);

    private static Curve curve(int lastWeek, boolean provisional, double... counts) {
        return Curve.of(IntStream.range(0, counts.length)
                .mapToObj(i -> new Point(
                        new EpiWeek(2024, lastWeek - counts.length + 1 + i),
                        counts[i],
                        EXPECTED,
                        Point.Estimate.NONE,
                        provisional && i == counts.length - 1,
                        Double.NaN,
                        Double.NaN))
                .toList());
    }

    @ParameterizedTest
    @CsvSource({
        "100, 1.3, false, RISING",
        "100, 1, false, STEADY",
        "2, 1.1, false, STEADY",
        "300, 0.7, false, FALLING",
        "300, 0.7, true, UNKNOWN",
        "100, 1.3, true, RISING"
    })
    void forecastsTheTrendOfACurveThatHasNoForecast(double first, double growth, boolean incomplete, Trend trend) {
        assertThat(curve(
                                10,
                                incomplete,
                                IntStream.range(0, 6)
                                        .mapToDouble(week -> Math.rint(first * Math.pow(growth, week)))
                                        .toArray())
                        .trend())
                .isEqualTo(trend);
    }

    @ParameterizedTest
    @CsvSource({"0.76, RISING", "0.75, STEADY", "0.25, STEADY", "0.24, FALLING", ", UNKNOWN"})
    void takesTheTrendFromTheForecast(Double chance, Trend trend) {
        Forecast next = new Forecast();
        next.setOriginWeek("2024-W10");
        next.setHorizon(1);
        next.setPRising(chance);

        assertThat(curve(10, false, 5, 5, 5, 5).with(List.of(next)).trend()).isEqualTo(trend);
    }

    @ParameterizedTest
    @CsvSource({"120, false, USUAL", "120, true, UNKNOWN", "121, true, HIGH", "240, false, VERY_HIGH"})
    void neverCallsAnIncompleteWeekUsual(double count, boolean incomplete, Level level) {
        assertThat(curve(10, incomplete, count).level()).isEqualTo(level);
    }

    private static Situation of(String weekly, String daily) {
        Analysis analysis = new Analysis(new Settings(AllSettings.LIST, Map.of()));
        List<Report> reports = new ArrayList<>();
        for (String series : weekly.split(" ")) {
            String[] parts = series.split(":", -1);
            IntStream.rangeClosed(1, Integer.parseInt(parts[1]))
                    .forEach(week -> reports.add(new Report(
                            Catalogue.SARI,
                            new SariReport(
                                    parts[0],
                                    2024,
                                    week,
                                    Measure.cases,
                                    Long.valueOf(parts[2]),
                                    null,
                                    Calendar.epi,
                                    null,
                                    null))));
        }
        LocalDate.of(2024, 1, 1)
                .datesUntil(LocalDate.parse(daily))
                .forEach(day -> reports.add(new Report(
                        Catalogue.CASES,
                        DailyReport.newBuilder()
                                .setRegion("Daily")
                                .setDate(day)
                                .setNewCases(5L)
                                .build())));
        HeldReports held = new HeldReports();
        reports.forEach(report -> held.add(report.datedAt(Instant.parse("2024-12-31T00:00:00Z"))));
        return new Situation(
                Situation.statuses(new Snapshot(analysis, held, LocalDate.of(2025, 1, 1)), Selection.of(Measure.cases)),
                new Geography(new Settings(AllSettings.LIST, Map.of()))::of);
    }

    @Test
    void addsUpAWeekThatItsRegionsHaveReachedAndLeavesDailyFeedsOut() {
        Situation situation = of("North:12:10 South:12:20 East:11:30 Stopped:2:1000", "2024-09-01");
        Total total = situation.total().orElseThrow();

        assertThat(situation.week()).contains(new EpiWeek(2024, 12));
        assertThat(total.curve().latest().week()).isEqualTo(new EpiWeek(2024, 11));
        assertThat(total.curve().latest().count()).isEqualTo(60);
        assertThat(total.leftOut()).isOne();
    }

    @Test
    void letsNoStrayNamesOutvoteTheCountry() {
        Total total = of("Lnad:2:7 Old:2:11 Land:30:300", "2024-01-01").total().orElseThrow();
        assertThat(total.curve().latest().count()).isEqualTo(300);
        assertThat(total.leftOut()).isEqualTo(2);
    }

    @Test
    void doesNotAddACountryToItsOwnRegions() {
        Total total = of("North:9:10 South:9:20 East:9:30 Land:9:60", "2024-01-01")
                .total()
                .orElseThrow();
        assertThat(total.region()).isEqualTo("Land");
        assertThat(total.curve().latest().count()).isEqualTo(60);
    }

    @ParameterizedTest
    @CsvSource({
        "A:9:1 B:9:1 C:19:1, 9",
        "A:9:1 B:9:1 C:9:1 D:10:1, 9",
        "A:9:1 B:10:1 C:10:1, 10",
        "A:2:1 B:2:1 C:2:1 D:30:1 E:30:1, 30",
        "A:2:1 B:30:1, 30",
        "A:2:7 B:2:11 Land:30:300, 30"
    })
    void takesTheWeekOfMostRegionsThatStillReport(String weekly, int week) {
        assertThat(of(weekly, "2024-01-01").week()).contains(new EpiWeek(2024, week));
    }

    @Test
    void seesARiseAfterAWeekThatWasNotHighSoFar() {
        Point before = new Point(new EpiWeek(2024, 9), 90, EXPECTED, Point.Estimate.NONE, true, Double.NaN, Double.NaN);

        assertThat(Curve.of(List.of(before, curve(10, true, 200).latest())).hasBecomeHigh())
                .isTrue();
        assertThat(curve(10, true, 200, 200).hasBecomeHigh()).isFalse();
    }
}
