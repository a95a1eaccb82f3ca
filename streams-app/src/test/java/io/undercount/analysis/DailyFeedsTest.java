package io.undercount.analysis;

import static io.undercount.Fixtures.alerts;
import static io.undercount.Fixtures.analysed;
import static io.undercount.Fixtures.counts;
import static io.undercount.Fixtures.days;
import static io.undercount.Fixtures.settings;
import static io.undercount.Fixtures.with;
import static io.undercount.Fixtures.workerCase;
import static io.undercount.schemas.Catalogue.CASES;
import static io.undercount.schemas.Catalogue.HCW;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.undercount.Fixtures;
import io.undercount.avro.Alert;
import io.undercount.avro.AlertRule;
import io.undercount.avro.AlertState;
import io.undercount.avro.Inventory;
import io.undercount.avro.SariEstimate;
import io.undercount.avro.Span;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Report;
import io.undercount.settings.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What real daily feeds do. */
class DailyFeedsTest {
    private static final String START = "2020-03-01";

    private static List<Inventory> inventory(BatchAnalysis batch, String region) {
        return batch.rows(Catalogue.INVENTORIES).stream()
                .filter(row -> row.getRegion().equals(region) && row.getDate().compareTo(START) >= 0)
                .toList();
    }

    private static List<Double> confirmed(BatchAnalysis batch, String region) {
        return inventory(batch, region).stream().map(Inventory::getConfirmed).toList();
    }

    @Test
    void takesACorrectionBackFromTheDaysBefore() {
        BatchAnalysis batch =
                analysed(settings(), with(day -> day.setSpan(Span.cumulative), days(CASES, "A", START, 37, 37, 23)));
        assertThat(confirmed(batch, "A")).containsExactly(23.0, 0.0, 0.0);
        assertThat(batch.rows(Catalogue.INVENTORIES))
                .noneMatch(row -> row.getInfections() != null && row.getInfections() < 0);
        assertThat(alerts(batch, AlertRule.DATA_QUALITY))
                .extracting(Alert::getStart)
                .containsExactly("2020-03-03");
    }

    @ParameterizedTest
    @CsvSource({"2021-12-30, 10, 20, 630", "2021-12-30, 0, 590, 590", "2021-11-29, 10, 20, 20"})
    void letsARunningTotalStartAgainWithTheYear(String first, long low, long next, double total) {
        BatchAnalysis batch = analysed(
                settings(), with(day -> day.setSpan(Span.cumulative), days(CASES, "A", first, 600, 610, low, next)));
        assertThat(confirmed(batch, "A").stream()
                        .filter(Objects::nonNull)
                        .mapToDouble(Double::doubleValue)
                        .sum())
                .isEqualTo(total);
    }

    @Test
    void warnsWhenTwoRegionsNumberTheirCasesAlike() {
        List<Report> reports = IntStream.range(0, 20)
                .mapToObj(i -> Fixtures.workerCase(
                        "" + i % 10, i < 10 ? "A" : "B", START, i < 10 ? "2020-04-01" : "2020-04-02"))
                .toList();
        assertThat(alerts(analysed(settings(), reports), AlertRule.DATA_QUALITY))
                .extracting(Alert::getAlertId)
                .containsExactly("DATA_QUALITY/B/case-ids/" + START);
        assertThat(alerts(analysed(settings(), reports.subList(0, 11)), AlertRule.DATA_QUALITY))
                .isEmpty();
    }

    @Test
    void letsADumpStandAndSaysSo() {
        BatchAnalysis batch = analysed(settings(), days(CASES, "A", START, 1000, 1000, 14129, 1000));
        assertThat(confirmed(batch, "A")).contains(14129.0);
        assertThat(alerts(batch, AlertRule.DATA_QUALITY))
                .extracting(Alert::getAlertId, Alert::getState)
                .containsExactly(tuple("DATA_QUALITY/A/cases/2020-03-03", AlertState.ACTIVE));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6})
    void raisesNothingForWeekendBatching(int weekday) {
        long[] week = {0, 0, 300, 100, 100, 100, 100};
        long[] batched = counts(140, day -> week[(day + weekday) % 7]);
        assertThat(analysed(settings(), days(CASES, "A", START, batched), days(HCW, "A", START, counts(140, day -> 10)))
                        .rows(Catalogue.ALERTS))
                .isEmpty();
    }

    @Test
    void keepsTheLevelWhenDailyTurnsWeekly() {
        List<Report> weekly = with(day -> day.setDays(7), days(CASES, "A", "2020-03-21", 700));
        List<Report> afterGap = with(day -> day.setSpan(Span.since_previous), days(CASES, "A", "2020-03-28", 700));
        BatchAnalysis batch = analysed(settings(), days(CASES, "A", START, counts(14, day -> 100)), weekly, afterGap);
        assertThat(confirmed(batch, "A")).hasSize(28).containsOnly(100.0);
        assertThat(batch.rows(Catalogue.ALERTS)).isEmpty();
    }

    @Test
    void leavesAMissingDayOutButCountsAZero() {
        List<Report> level = days(CASES, "A", START, counts(40, day -> 50));
        List<Report> gap = new ArrayList<>(level);
        gap.remove(20);
        assertThat(inventory(analysed(settings(), gap), "A").subList(0, 27))
                .extracting(Inventory::getInfections)
                .containsOnly(50.0);
        assertThat(inventory(analysed(settings(), gap, days(CASES, "A", "2020-03-21", 0)), "A")
                        .get(15)
                        .getInfections())
                .isLessThan(42);
    }

    @Test
    void marksTheLast13DaysProvisional() {
        assertThat(analysed(settings(), days(CASES, "A", START, counts(20, day -> 5)))
                        .rows(Catalogue.INVENTORIES))
                .filteredOn(row -> row.getRegion().equals("A"))
                .hasSize(13 + 20)
                .filteredOn(Inventory::getProvisional)
                .hasSize(13)
                .allMatch(row -> row.getDate().compareTo("2020-03-08") >= 0);
    }

    @Test
    void sumsChildrenAndSaysWhoIsMissing() {
        BatchAnalysis batch = analysed(settings(), days(CASES, "A", START, 1, 2, 3), days(CASES, "B", START, 10, 20));
        assertThat(inventory(batch, "Land"))
                .extracting(Inventory::getConfirmed, Inventory::getChildrenMissing)
                .containsExactly(tuple(11.0, 0), tuple(22.0, 0), tuple(3.0, 1));
    }

    @Test
    void prefersAParentsOwnFeedAndSumsThroughLevels() {
        List<Report> link = with(
                day -> {
                    day.setParent("World");
                    day.setNewCases(null);
                },
                days(CASES, "Land", START, 0));
        assertThat(confirmed(analysed(settings(), days(CASES, "A", START, 4), link), "World"))
                .containsExactly(4.0);
        assertThat(confirmed(analysed(settings(), days(CASES, "A", START, 4), days(CASES, "Land", START, 9)), "Land"))
                .containsExactly(9.0);
    }

    @Test
    void countsEachWorkerOnceWhereTheLatestReportPutsThem() {
        List<Report> cases = List.of(
                workerCase("1", "A", START, "2020-04-01"),
                workerCase("1", "A", START, "2020-04-02"),
                workerCase("2", "A", START, "2020-04-01"),
                workerCase("2", "B", START, "2020-04-02"),
                workerCase("3", "A", START, "2020-04-01"),
                workerCase("3", "A", null, "2020-04-02"),
                workerCase("4", "A", "2020-03-03", "2020-04-01"));
        assertThat(confirmed(analysed(settings(), cases), "A")).containsExactly(1.0, 0.0, 1.0);
        assertThat(confirmed(analysed(settings(), cases), "Land")).containsExactly(2.0, 0.0, 1.0);
        assertThat(confirmed(analysed(settings(), cases, days(HCW, "A", START, 7)), "A"))
                .containsExactly(7.0, 0.0, 1.0);
    }

    @Test
    void joinsARenamedRegionOrReportsItsSilence() {
        List<Report> before = days(CASES, "Swaziland", START, counts(20, day -> 1));
        List<Report> after = days(CASES, "Eswatini", "2020-03-21", counts(20, day -> 2));
        BatchAnalysis joined = analysed(settings("region.alias.Swaziland=Eswatini"), before, after);
        assertThat(confirmed(joined, "Eswatini")).hasSize(40);
        assertThat(joined.rows(Catalogue.ALERTS)).isEmpty();
        assertThat(alerts(analysed(settings(), before, after), AlertRule.SILENT_FEED))
                .extracting(Alert::getRegion)
                .containsExactly("Swaziland");
    }

    @Test
    void scalesNoDailyFeedThatEndedLongBefore() {
        BatchAnalysis batch = analysed(
                settings("sari.rupture=2020-W11"),
                Fixtures.flatYears("A", 100),
                Fixtures.weeks("A", "2020-W11", 0.25, 200, 200, 200, 200, 200, 200),
                days(CASES, "A", START, 30, 20));
        assertThat(batch.rows(Catalogue.SARI_ESTIMATES))
                .extracting(SariEstimate::getReportedTotal, SariEstimate::getEstimatedTotal, SariEstimate::getReason)
                .containsExactly(
                        tuple(50L, null, "there is no estimated total, as the daily feed lacks more than a week"));
    }

    @Test
    void scalesTheDailyFeedByTheSariRate() {
        BatchAnalysis batch = analysed(
                settings("sari.rupture=2020-W11"),
                Fixtures.flatYears("A", 100),
                Fixtures.weeks("A", "2020-W11", 0.25, 200, 200, 200, 200, 200, 200),
                days(CASES, "A", "2020-04-17", 30, 20, 1000));
        assertThat(batch.rows(Catalogue.SARI_ESTIMATES))
                .extracting(SariEstimate::getRate, SariEstimate::getReportedTotal, SariEstimate::getEstimatedTotal)
                .containsExactly(tuple(1.0, 50L, 100L));
    }

    @Test
    void movesInfectionsBackByAFeedsDelayAndTakesAnotherIncubation() {
        Settings influenza =
                settings("sentinel.incubation=gamma(1, 1)", "sentinel.incubation-days=3", "sentinel.delay.report=2");
        // An exponential with mean 1, cut at days 1 and 2.
        assertThat(analysed(influenza, days(CASES, "A", START, 1000, 0, 0, 0, 0, 0))
                        .rows(Catalogue.INVENTORIES)
                        .subList(0, 4))
                .extracting(row -> Math.round(row.getInfections()))
                .containsExactly(135L, 233L, 632L, 0L);
    }
}
