package io.undercount.analysis;

import static io.undercount.Fixtures.alerts;
import static io.undercount.Fixtures.analysed;
import static io.undercount.Fixtures.counts;
import static io.undercount.Fixtures.days;
import static io.undercount.Fixtures.settings;
import static io.undercount.Fixtures.with;
import static io.undercount.schemas.Catalogue.CASES;
import static io.undercount.schemas.Catalogue.HCW;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.undercount.avro.Alert;
import io.undercount.avro.AlertRule;
import io.undercount.avro.AlertState;
import io.undercount.avro.DateBasis;
import io.undercount.avro.Lag;
import io.undercount.avro.LagStatus;
import io.undercount.avro.SpatialCorrelation;
import io.undercount.avro.SpatialLag;
import io.undercount.epi.sentinel.IncubationPeriod;
import io.undercount.epi.stats.Draws;
import io.undercount.epi.stats.Seeds;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Report;
import io.undercount.settings.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.apache.commons.statistics.distribution.LogNormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SentinelAnalysisTest {
    private static final String START = "2020-01-01";

    private final UniformRandomProvider random = Seeds.random("waves");

    private long[] noisy(int days, IntToDoubleFunction mean) {
        return counts(days, day -> Draws.poisson(mean.applyAsDouble(day), random));
    }

    private long[] wave(double height, double peak, double width) {
        return noisy(130, day -> height * Math.exp(-Math.pow((day - peak) / width, 2) / 2));
    }

    private static BatchAnalysis both(Settings settings, long[] hcw, long[] cases) {
        return analysed(
                settings,
                with(day -> day.setParent(null), days(HCW, "A", START, hcw)),
                with(day -> day.setParent(null), days(CASES, "A", START, cases)));
    }

    /** Expected values are from R 4.2.2: cor on the inventories, and optim on the weighted log-likelihoods. */
    @Test
    void agreesWithR() {
        IntFunction<IntToDoubleFunction> gamma =
                shape -> GammaDistribution.of(shape, shape == 9 ? 1 / 0.3 : 1 / 0.32)::density;
        BatchAnalysis batch = both(
                settings("sentinel.from=" + START),
                counts(80, day -> Math.round(1200 * gamma.apply(9).applyAsDouble(day)) + day % 3),
                counts(80, day -> Math.round(27000 * gamma.apply(12).applyAsDouble(day)) + 5 * (day % 4)));
        Lag lag = batch.rows(Catalogue.LAGS).get(0);
        assertThat(lag.getLagDays()).isEqualTo(7);
        assertThat(IntStream.of(0, 21, 28, 42)
                        .mapToObj(i -> lag.getCrossCorrelation().get(i).getCorrelation()))
                .containsExactly(-0.877167, 0.722184, 0.997428, -0.051474);
        assertThat(lag.getCorrelationDaily()).isEqualTo(0.722184);
        assertThat(lag.getCorrelationCumulative()).isEqualTo(0.970461);
        assertThat(batch.rows(Catalogue.CURVE_FITS).subList(0, 3))
                .extracting(fit -> String.format(
                        Locale.ROOT,
                        "%s %s %s %s %.3f %.3f %.1f %s",
                        fit.getDistribution(),
                        fit.getP025(),
                        fit.getMedian(),
                        fit.getP975(),
                        fit.getIntervalDays(),
                        fit.getSdDays(),
                        fit.getMse(),
                        fit.getBest()))
                .containsExactly(
                        "gamma 2020-01-14 2020-01-31 2020-02-28 44.605 11.506 1117.7 true",
                        "lognormal 2020-01-15 2020-01-30 2020-03-04 49.806 12.945 6584.9 false",
                        "normal 2020-01-11 2020-02-01 2020-02-23 43.004 10.971 3905.4 false");
    }

    @Test
    void correlatesAcrossRegionsAsRDoes() {
        long[][] levels = {{10, 100}, {20, 150}, {40, 500}, {5, 90}};
        List<Report> reports = new ArrayList<>();
        for (long[] level : levels) {
            reports.addAll(days(HCW, "R" + level[0], START, counts(40, day -> level[0])));
            reports.addAll(days(CASES, "R" + level[0], START, counts(40, day -> level[1])));
        }
        BatchAnalysis batch = analysed(settings("sentinel.from=" + START), reports);
        assertThat(batch.rows(Catalogue.SPATIAL_CORRELATIONS))
                .hasSize(40)
                .extracting(SpatialCorrelation::getDaily, SpatialCorrelation::getCumulative)
                .containsOnly(tuple(0.960279, 0.960279));
        assertThat(batch.rows(Catalogue.SPATIAL_LAGS))
                .hasSize(10)
                .extracting(SpatialLag::getMeanDaily)
                .containsOnly(0.960279);
    }

    @ParameterizedTest
    @CsvSource({"60, 9, 0.97", "30, 12, 0.95", "8, 12, 0.85"})
    void findsPlantedLagsAndHoldsThemInItsInterval(double hcwPeak, double width, double withinADay) {
        int found = 0;
        int held = 0;
        int runs = 104;
        for (int run = 0; run < runs; run++) {
            int planted = run % 26 - 5;
            Lag lag = both(
                            settings("sentinel.from=" + START, "sentinel.to=2020-06-01"),
                            wave(hcwPeak, 55, width),
                            wave(20 * hcwPeak, 55 + planted, width))
                    .rows(Catalogue.LAGS)
                    .get(0);
            if (lag.getStatus() == LagStatus.ESTIMATED) {
                found += Math.abs(lag.getLagDays() - planted) <= 1 ? 1 : 0;
                held += lag.getLagLow() <= planted && planted <= lag.getLagHigh() ? 1 : 0;
            }
        }

        assertThat((double) found / runs).isGreaterThanOrEqualTo(withinADay);
        assertThat((double) held / runs).isGreaterThanOrEqualTo(0.9);
    }

    @Test
    void seldomAlertsWithoutALagThoughItLooksEveryDay() {
        long alerted = IntStream.range(0, 200)
                .map(run -> 2 << (run % 6))
                .filter(height -> !alerts(
                                both(settings(), wave(height, 55, 12), wave(20 * height, 55, 12)),
                                AlertRule.REPORTING_LAG)
                        .isEmpty())
                .count();

        assertThat(alerted).isLessThanOrEqualTo(10);
    }

    @Test
    void holdsTheTrueSpreadInAFitsInterval() {
        // The wave's own variance, and that of the incubation weights.
        IncubationPeriod incubation = IncubationPeriod.of(LogNormalDistribution.of(1.621, 0.418), 13);
        IntToDoubleFunction moment = power -> IntStream.rangeClosed(1, 13)
                .mapToDouble(day -> Math.pow(day, power) * incubation.chance(day))
                .sum();
        double truth = Math.sqrt(81 + moment.applyAsDouble(2) - Math.pow(moment.applyAsDouble(1), 2));
        long held = IntStream.range(0, 100)
                .mapToObj(run -> analysed(settings(), days(HCW, "A", START, wave(10, 60, 9)))
                        .rows(Catalogue.CURVE_FITS)
                        .get(2))
                .filter(normal -> normal.getSdDaysLow() <= truth && truth <= normal.getSdDaysHigh())
                .count();
        assertThat(held).isGreaterThanOrEqualTo(92);
    }

    @Test
    void makesUpNoLag() {
        for (int run = 0; run < 20; run++) {
            assertThat(List.of(
                            both(settings(), noisy(90, day -> 20), noisy(90, day -> 400)),
                            both(
                                    settings(),
                                    noisy(70, day -> Math.exp(0.1 * day)),
                                    noisy(70, day -> 9 * Math.exp(0.1 * day))),
                            both(settings(), counts(90, day -> day == 40 ? 10 : 0), wave(400, 55, 10))))
                    .allSatisfy(batch -> {
                        assertThat(batch.rows(Catalogue.LAGS))
                                .extracting(Lag::getStatus, Lag::getLagDays)
                                .containsExactly(tuple(LagStatus.NOT_ESTIMABLE, null));
                        assertThat(alerts(batch, AlertRule.REPORTING_LAG)).isEmpty();
                    });
        }
    }

    @Test
    void raisesNoAlertOnAFeedThatStartsMidEpidemic() {
        List<Report> late = days(CASES, "A", START, wave(2000, 50, 12)).subList(55, 130);
        assertThat(alerts(
                        analysed(settings(), days(HCW, "A", START, wave(100, 50, 12)), late), AlertRule.REPORTING_LAG))
                .isEmpty();
    }

    @Test
    void allowsForADifferentDateBasisAndSaysSo() {
        IntFunction<List<Alert>> lagging = lag -> alerts(
                analysed(
                        settings(),
                        with(day -> day.setDateBasis(DateBasis.onset), days(HCW, "A", START, wave(100, 50, 10))),
                        with(
                                day -> day.setDateBasis(DateBasis.diagnosis),
                                days(CASES, "A", START, wave(2000, 50 + lag, 10)))),
                AlertRule.REPORTING_LAG);
        assertThat(lagging.apply(8)).isEmpty();
        assertThat(lagging.apply(16).get(0).getSummary()).contains("by 16 days", "7 are allowed", "diagnosis");
    }

    @Test
    void saysWhenALagRestsOnADump() {
        long[] cases = wave(1000, 62, 10);
        cases[64] = 5000;
        assertThat(alerts(both(settings(), wave(100, 50, 10), cases), AlertRule.REPORTING_LAG))
                .singleElement()
                .satisfies(alert ->
                        assertThat(alert.getSummary()).contains("rests on a dump or correction on 2020-03-05"));
    }

    @Test
    void keepsALagAlertsIdAsTheWindowRollsAndResolvesItAtLast() {
        long[] hcw = Arrays.copyOf(wave(100, 50, 10), 300);
        long[] cases = Arrays.copyOf(wave(2000, 62, 10), 300);
        List<Alert> seen = IntStream.of(100, 140, 300)
                .mapToObj(days -> alerts(
                        both(settings(), Arrays.copyOf(hcw, days), Arrays.copyOf(cases, days)),
                        AlertRule.REPORTING_LAG))
                .flatMap(List::stream)
                .toList();
        assertThat(seen).extracting(Alert::getAlertId).containsOnly(seen.get(0).getAlertId());
        assertThat(seen)
                .extracting(Alert::getState)
                .containsExactly(AlertState.ACTIVE, AlertState.ACTIVE, AlertState.RESOLVED);
    }

    @Test
    void namesTheOneRegionThatReportsTooFew() {
        List<Report> reports = new ArrayList<>();
        for (String region : List.of("A", "B", "C", "D")) {
            reports.addAll(days(HCW, region, START, wave(20, 55, 10)));
            reports.addAll(days(CASES, region, START, wave(region.equals("C") ? 100 : 400, 55, 10)));
        }
        assertThat(alerts(analysed(settings(), reports), AlertRule.SPATIAL_DIVERGENCE))
                .extracting(Alert::getRegion)
                .containsExactly("C");
    }
}
