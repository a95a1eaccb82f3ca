package io.undercount.analysis;

import static io.undercount.Fixtures.alerts;
import static io.undercount.Fixtures.analysed;
import static io.undercount.Fixtures.settings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.undercount.Fixtures;
import io.undercount.avro.Alert;
import io.undercount.avro.AlertRule;
import io.undercount.avro.AlertState;
import io.undercount.avro.SariEstimate;
import io.undercount.avro.SariReport;
import io.undercount.avro.SariWeek;
import io.undercount.epi.stats.Draws;
import io.undercount.epi.stats.Seeds;
import io.undercount.schemas.Catalogue;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The live expectation against simulated series, whose true means are known. Weeks are numbered from 0. */
class ExpectationTest {
    private static final int YEAR = 52;

    private static double season(int week) {
        return Math.exp(0.3 * Math.cos(2 * Math.PI * week / 52.18));
    }

    private static double wave(int week, int peak, double sd) {
        return Math.exp(-Math.pow((week - peak) / sd, 2) / 2);
    }

    private static List<SariReport> simulated(int weeks, IntToDoubleFunction mean) {
        UniformRandomProvider random = Seeds.random("expectation");
        return Fixtures.weeks(
                "A", "2012-W01", 0, Fixtures.counts(weeks, week -> Draws.poisson(mean.applyAsDouble(week), random)));
    }

    private static List<SariWeek> judged(int weeks, IntToDoubleFunction mean, String... settings) {
        return analysed(settings(settings), simulated(weeks, mean)).rows(Catalogue.SARI_WEEKS);
    }

    /** The mean of |expected / truth − 1| from one week up to another. */
    private static double error(List<SariWeek> rows, int from, int to, IntToDoubleFunction truth) {
        return IntStream.range(from, to)
                .mapToDouble(week -> Math.abs(rows.get(week).getExpected() / truth.applyAsDouble(week) - 1))
                .average()
                .orElseThrow();
    }

    private static double width(SariWeek row) {
        return (row.getExpectedHigh() - row.getExpectedLow()) / row.getExpected();
    }

    @ParameterizedTest
    @CsvSource({"2, 0, 0.15", "50, 0.05, 0.04", "1000, -0.08, 0.015", "60000, 0.1, 0.015"})
    void followsSeasonAndTrendAtAnySize(double level, double yearly, double mostError) {
        IntToDoubleFunction truth = week -> level * season(week) * Math.exp(yearly * week / 52.18);
        // Large real counts vary by a few per cent, which is far more than Poisson counts do.
        Random weather = new Random(1);
        List<SariWeek> rows =
                judged(10 * YEAR, week -> truth.applyAsDouble(week) * (1 + 0.03 * weather.nextGaussian()));

        assertThat(error(rows, 4 * YEAR, 10 * YEAR, truth)).isLessThan(mostError);
        List<SariWeek> later = rows.subList(3 * YEAR, rows.size());
        assertThat(later).allSatisfy(row -> {
            assertThat(row.getExpected()).isBetween(row.getExpectedLow(), row.getExpectedHigh());
            assertThat(row.getExpectedLow()).isNotNegative();
        });
        assertThat(later)
                .filteredOn(row -> !row.getProvisional())
                .hasSizeGreaterThan(later.size() - 5)
                .allSatisfy(
                        row -> assertThat(row.getExcess()).isCloseTo(row.getTotal() - row.getExpected(), within(1e-5)));
        assertThat(later.stream()
                        .filter(row -> row.getTotal() < row.getExpectedLow() || row.getTotal() > row.getExpectedHigh()))
                .hasSizeLessThan(later.size() / 10);
    }

    @Test
    void isNotBentByAPandemic() {
        IntToDoubleFunction truth = week -> 400 * season(week);
        List<SariWeek> rows = judged(
                10 * YEAR,
                week -> truth.applyAsDouble(week)
                        + 2000 * (wave(week, 275, 6) + wave(week, 310, 9) + wave(week, 345, 6) + wave(week, 385, 5)));
        assertThat(error(rows, 5 * YEAR, 10 * YEAR, truth)).isLessThan(0.03);
    }

    @ParameterizedTest
    @ValueSource(ints = {26, 65})
    void isNotBentByALockdown(int weeks) {
        IntToDoubleFunction truth = week -> 400 * season(week);
        BatchAnalysis batch = analysed(
                settings(),
                simulated(8 * YEAR, week -> truth.applyAsDouble(week) * (week >= 250 && week < 250 + weeks ? 0.4 : 1)));
        assertThat(error(batch.rows(Catalogue.SARI_WEEKS), 250, 8 * YEAR, truth))
                .isLessThan(0.03);
        assertThat(alerts(batch, AlertRule.DATA_QUALITY)).isEmpty();
        assertThat(batch.rows(Catalogue.SARI_ESTIMATES)).allMatch(episode -> episode.getCumNovelty() < 400);
    }

    @Test
    void recoversFromAHistoryThatBeginsInsideAPandemic() {
        IntToDoubleFunction truth = week -> 100 * season(week);
        List<SariWeek> rows = judged(
                6 * YEAR,
                week -> truth.applyAsDouble(week)
                        + 1500 * (wave(week, 12, 10) + 2 * wave(week, 60, 12) + wave(week, 100, 4)));
        assertThat(error(rows, 4 * YEAR, 6 * YEAR, truth)).isLessThan(0.08);
    }

    @Test
    void startsFromOneYearAndSaysThatItIsLessSure() {
        IntToDoubleFunction mean = week -> 200 * season(week) + (week == 60 ? 600 : 0);
        List<SariWeek> rows = judged(6 * YEAR, mean);
        assertThat(rows.subList(0, YEAR)).allMatch(row -> row.getExpected() == null);
        assertThat(rows.get(YEAR).getHistoryWeeks()).isEqualTo(YEAR);
        assertThat(alerts(analysed(settings(), simulated(62, mean)), AlertRule.UNEXPLAINED_EXCESS))
                .singleElement()
                .extracting(Alert::getSummary)
                .asString()
                .contains("less sure", "52 ordinary weeks");
    }

    @Test
    void isWiderInTheSeasonThatVariesMore() {
        double[] winters = {0.1, 0.3, -0.2, 0.2, -0.3, 0.25, -0.1, 0.15, 0};
        List<SariWeek> rows =
                judged(8 * YEAR, week -> 5000 * (1 + winters[(week + 26) / YEAR] * wave((week + 26) % YEAR, 26, 5)));
        assertThat(width(rows.get(7 * YEAR))).isGreaterThan(1.5 * width(rows.get(7 * YEAR + 26)));
    }

    @Test
    void neverChangesForLaterWeeks() {
        IntToDoubleFunction mean = week -> 80 * season(week) * (week > 200 ? 2 : 1) + 500 * wave(week, 130, 4);
        List<SariWeek> all = judged(400, mean);
        for (int cut : new int[] {60, 128, 230, 252, 253, 300}) {
            assertThat(judged(cut, mean))
                    .usingRecursiveFieldByFieldElementComparatorOnFields("expected", "expected_high", "alarm")
                    .isEqualTo(all.subList(0, cut));
        }
    }

    @ParameterizedTest
    @CsvSource({"1.5, 52", "4, 52", "0.5, 78"})
    void reportsAndAdoptsALastingNewLevel(double factor, int weeksToRecognise) {
        IntToDoubleFunction truth = week -> 300 * season(week) * (week >= 260 ? factor : 1);
        BatchAnalysis batch = analysed(settings(), simulated(9 * YEAR, truth));
        List<SariWeek> rows = batch.rows(Catalogue.SARI_WEEKS);

        assertThat(error(rows, 260 + weeksToRecognise, 9 * YEAR, truth)).isLessThan(0.03);
        assertThat(alerts(batch, AlertRule.DATA_QUALITY)).singleElement().satisfies(alert -> {
            assertThat(alert.getEvidence().get("factor")).isCloseTo(factor, within(0.05 * factor));
            assertThat(alert.getStart())
                    .isBetween(rows.get(259).getWeek(), rows.get(261).getWeek());
        });
        assertThat(batch.rows(Catalogue.ALERTS))
                .filteredOn(alert -> !alert.getAlertId().startsWith("SEASON"))
                .noneMatch(alert -> alert.getState() == AlertState.ACTIVE);
    }

    @Test
    void goesBackToALevelThatReturns() {
        IntToDoubleFunction truth = week -> 300 * season(week) * (week >= 200 && week < 270 ? 2 : 1);
        assertThat(error(judged(8 * YEAR, truth), 300, 8 * YEAR, truth)).isLessThan(0.03);
    }

    @Test
    void learnsNothingFromIgnoredWeeks() {
        IntToDoubleFunction mean = week -> week < YEAR ? 900 : 100;
        List<SariWeek> rows = judged(2 * YEAR + 4, mean, "sari.ignore.A=2011-W40:2012-W51, 2012-W52");
        assertThat(error(rows, 2 * YEAR, rows.size(), week -> 100)).isLessThan(0.05);
        assertThat(error(judged(2 * YEAR, mean), YEAR, YEAR + 13, week -> 100)).isGreaterThan(5);
    }

    @Test
    void startsAnEpisodeWhereItsRiseStartedAndNeverClaimsMoreThanWasCounted() {
        List<SariReport> reports = new ArrayList<>(Fixtures.flatYears("A", 100));
        reports.addAll(Fixtures.weeks("A", "2020-W11", 0, 100, 108, 112, 400, 900, 300, 100, 100, 100, 100));
        SariEstimate episode =
                analysed(settings(), reports).rows(Catalogue.SARI_ESTIMATES).get(0);

        assertThat(List.of(episode.getStartWeek(), episode.getEndWeek())).containsExactly("2020-W12", "2020-W16");
        assertThat(episode.getCumNovelty()).isEqualTo(8 + 12 + 300 + 800 + 200);
        assertThat(episode.getCumNoveltyHigh()).isBetween(episode.getCumNovelty(), 108L + 112 + 400 + 900 + 300);
    }

    @Test
    void takesYearsOfZerosBeforeAFeedBeganForNoTrend() {
        IntToDoubleFunction truth = week -> week < 260 ? 0 : 500 * season(week);
        assertThat(error(judged(9 * YEAR, truth), 260 + 2 * YEAR, 9 * YEAR, truth))
                .isLessThan(0.05);
    }

    @Test
    void learnsADeclaredLevelFromUsableWeeksOnly() {
        IntToDoubleFunction truth = week -> (week < 261 ? 300 : 600) * season(week);
        List<SariWeek> rows = judged(
                7 * YEAR,
                week -> truth.applyAsDouble(week) + (week >= 261 && week < 281 ? 3000 : 0),
                "sari.level-change=2017-W01",
                "sari.ignore=2017-W01:2017-W20");
        assertThat(error(rows, 285, 7 * YEAR, truth)).isLessThan(0.04);
    }

    @Test
    void endsAnEpisodeWhereTheCountsStopForLong() {
        assertThat(analysed(
                                settings(),
                                Fixtures.flatYears("A", 100),
                                Fixtures.weeks("A", "2020-W11", 0, 400, 900),
                                Fixtures.weeks("A", "2023-W11", 0, 400, 900))
                        .rows(Catalogue.SARI_ESTIMATES))
                .extracting(SariEstimate::getEndWeek)
                .containsExactly("2020-W12", "2023-W12");
    }
}
