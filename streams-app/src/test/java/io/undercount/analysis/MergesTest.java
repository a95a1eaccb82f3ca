package io.undercount.analysis;

import static io.undercount.Fixtures.analysed;
import static io.undercount.Fixtures.counts;
import static io.undercount.Fixtures.days;
import static io.undercount.Fixtures.settings;
import static io.undercount.Fixtures.weeks;
import static io.undercount.Fixtures.with;
import static io.undercount.Fixtures.workerCase;
import static io.undercount.schemas.Catalogue.CASES;
import static io.undercount.schemas.Catalogue.HCW;
import static org.assertj.core.api.Assertions.assertThat;

import io.undercount.Fixtures;
import io.undercount.analysis.model.Journeys;
import io.undercount.avro.Inventory;
import io.undercount.avro.SariReport;
import io.undercount.avro.SariWeek;
import io.undercount.avro.Span;
import io.undercount.avro.TravelReport;
import io.undercount.avro.Undercount;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Feed;
import io.undercount.schemas.Keys;
import io.undercount.schemas.Report;
import io.undercount.settings.Settings;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Merged places are added up in whatever form each reports. */
class MergesTest {
    private static final Settings MERGED = settings("region.merge.Town=Shire");
    private static final String START = "2024-03-01";

    private static List<SariReport> weekly(String region, long total, Consumer<SariReport> change) {
        List<SariReport> reports = weeks(region, "2024-W01", 0, counts(6, week -> total));
        reports.forEach(change);
        return reports;
    }

    private static List<Long> totals(BatchAnalysis batch, String region) {
        return batch.rows(Catalogue.SARI_WEEKS).stream()
                .filter(row -> row.getRegion().equals(region))
                .map(SariWeek::getTotal)
                .toList();
    }

    private static List<Double> daily(BatchAnalysis batch, String region) {
        return batch.rows(Catalogue.INVENTORIES).stream()
                .filter(row -> row.getRegion().equals(region) && row.getDate().compareTo(START) >= 0)
                .map(Inventory::getConfirmed)
                .toList();
    }

    private static List<String> clashes(BatchAnalysis batch) {
        batch.rows(Catalogue.ALERTS);
        return batch.aliasClashes();
    }

    @Test
    void addsAPlaceThatReportsByAgeToOneThatDoesNot() {
        BatchAnalysis batch = analysed(
                MERGED,
                weekly("Shire", 100, week -> {}),
                weekly("Town", 10, week -> week.setAgeGroup("0-64")),
                weekly("Town", 20, week -> week.setAgeGroup("65+")));

        assertThat(totals(batch, "Shire")).hasSize(6).containsOnly(130L);
        assertThat(batch.rows(Catalogue.SARI_AGE_WEEKS)).hasSize(12).allMatch(row -> row.getTotal() == null);
    }

    @Test
    void leavesTheRegionUnderItsOwnParent() {
        BatchAnalysis batch = analysed(
                MERGED,
                weekly("Shire", 100, week -> week.setParent("East")),
                weekly("Town", 10, week -> week.setParent("West")),
                with(day -> day.setParent("East"), days(CASES, "Shire", START, 5, 5)),
                with(day -> day.setParent("West"), days(CASES, "Town", START, 1, 1, 1)));

        assertThat(totals(batch, "East")).containsOnly(110L);
        assertThat(totals(batch, "West")).isEmpty();
        assertThat(daily(batch, "East")).containsExactly(6.0, 6.0, 1.0);
    }

    @Test
    void addsPopulationsThatEachPlaceStatesOnce() {
        List<SariReport> shire = weekly("Shire", 100, week -> {});
        List<SariReport> town = weekly("Town", 100, week -> {}).subList(2, 6);
        shire.get(0).setPopulation(100_000L);
        assertThat(analysed(MERGED, shire, town).rows(Catalogue.SARI_WEEKS))
                .extracting(SariWeek::getPer100k)
                .containsExactly(100.0, 100.0, null, null, null, null);

        town.get(0).setPopulation(100_000L);
        assertThat(analysed(MERGED, shire, town).rows(Catalogue.SARI_WEEKS))
                .extracting(SariWeek::getPer100k)
                .containsOnly(100.0);
    }

    @Test
    void tellsOfAMergeThatHidesChildren() {
        List<SariReport> town = weekly("Town", 10, week -> week.setParent("Shire"));
        List<SariReport> village = weekly("Village", 120, week -> week.setParent("Shire"));

        assertThat(clashes(analysed(MERGED, town, village)))
                .singleElement()
                .asString()
                .startsWith("Shire has no weekly cases of its own");
        assertThat(clashes(analysed(
                        settings("region.merge.Town=Land"),
                        days(CASES, "Town", START, 1),
                        days(CASES, "Village", START, 9))))
                .singleElement()
                .asString()
                .startsWith("Land has no daily cases of its own");
        assertThat(clashes(analysed(MERGED, weekly("Shire", 130, week -> {}), village)))
                .isEmpty();
        assertThat(clashes(analysed(settings("region.merge.Shire=City"), weekly("City", 300, week -> {}), village)))
                .hasSize(1);
        assertThat(clashes(analysed(
                        settings("region.merge.Shire=New", "region.merge.City=New"),
                        weekly("City", 300, week -> {}),
                        weekly("Shire", 130, week -> {}),
                        village)))
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(longs = {0, 100})
    void addsRunningTotalsWhetherOrNotTheRegionTakesOverTheTotal(long takenOver) {
        BatchAnalysis batch = analysed(
                MERGED,
                with(
                        day -> day.setSpan(Span.cumulative),
                        days(CASES, "Town", START, counts(10, day -> 10L * (day + 1)))),
                with(
                        day -> day.setSpan(Span.cumulative),
                        days(CASES, "Shire", START, counts(20, day -> 10L * (day + 1) + (day < 10 ? 0 : takenOver)))));

        assertThat(daily(batch, "Shire").subList(0, 10)).containsOnly(20.0);
        assertThat(daily(batch, "Shire").subList(10, 20)).containsOnly(10.0);
    }

    @Test
    void takesNeitherAPlacesOwnRiseNorNoiseForATakeover() {
        List<Report> shire =
                with(day -> day.setSpan(Span.cumulative), days(CASES, "Shire", START, 100, 200, 300, 412, 506, 606));

        assertThat(daily(
                        analysed(
                                MERGED,
                                shire,
                                with(day -> day.setSpan(Span.cumulative), days(CASES, "Town", START, 2, 10, 60))),
                        "Shire"))
                .containsExactly(102.0, 108.0, 150.0, 112.0, 94.0, 100.0);
        assertThat(daily(
                        analysed(
                                MERGED,
                                shire,
                                with(day -> day.setSpan(Span.cumulative), days(CASES, "Town", START, 3, 6, 14))),
                        "Shire"))
                .containsExactly(103.0, 103.0, 108.0, 112.0, 94.0, 100.0);
    }

    @Test
    void joinsOneNamesTotalsWithAnothersConfirmed() {
        List<SariReport> laboratory = weekly("New", 100, week -> {
            week.setTotal(null);
            week.setConfirmed(10L);
        });

        assertThat(clashes(analysed(
                        settings("region.alias.Old=New"),
                        weekly("Old", 100, week -> week.setConfirmed(null)),
                        laboratory)))
                .isEmpty();
    }

    @Test
    void addsAWeeklyCountToDailyOnes() {
        BatchAnalysis batch = analysed(
                MERGED,
                days(CASES, "Shire", START, counts(7, day -> 100)),
                with(day -> day.setDays(7), days(CASES, "Town", "2024-03-07", 70)));

        assertThat(daily(batch, "Shire")).hasSize(7).containsOnly(110.0);
    }

    @Test
    void addsSingleCasesToAnotherPlacesCounts() {
        BatchAnalysis batch = analysed(
                MERGED,
                days(HCW, "Shire", START, 5, 5),
                List.of(
                        workerCase("1", "Town", START, "2024-03-05"),
                        workerCase("2", "Town", "2024-03-02", "2024-03-05")));

        assertThat(daily(batch, "Shire")).containsExactly(6.0, 6.0);
    }

    @ParameterizedTest
    @CsvSource({"merge, 1000", "alias, 900"})
    void joinsTheTravelToThem(String how, double index) {
        LocalDate day = LocalDate.parse(START);
        BatchAnalysis batch = analysed(
                settings("region." + how + ".Town=Shire"),
                List.of(
                        new Report(Catalogue.TRAVEL, new TravelReport("Port", "Shire", day, 900.0, null)),
                        new Report(Catalogue.TRAVEL, new TravelReport("Port", "Town", day, 100.0, null)),
                        new Report(Catalogue.TRAVEL, new TravelReport("Port", "Town", day.plusDays(1), 50.0, null))));

        assertThat(batch.regions().get(0).series(Keys.prefix(Feed.TRAVEL, "Shire"), in -> new Journeys(in.real())))
                .extracting(journeys -> journeys.standing().index())
                .containsExactly(index, 50.0);
    }

    @Test
    void tellsOfAnAliasWhoseLaterZerosReplaceCounts() {
        Settings alias = settings("region.alias.Old=New");
        List<SariReport> old = Fixtures.reportedOn("2024-03-01", weekly("Old", 100, week -> {}));
        List<SariReport> zeros = weekly("New", 0, week -> {});

        assertThat(clashes(analysed(alias, old, Fixtures.reportedOn("2024-04-01", zeros))))
                .hasSize(1);
        assertThat(clashes(analysed(alias, old, Fixtures.reportedOn("2024-02-20", zeros))))
                .isEmpty();
    }

    @Test
    void keepsTheOthersCountsInAWeekThatOnePlaceLacks() {
        List<SariReport> town = new ArrayList<>(weekly("Town", 10, week -> week.setConfirmed(2L)));
        town.remove(2);
        BatchAnalysis batch = analysed(MERGED, weekly("Shire", 100, week -> week.setConfirmed(30L)), town);

        assertThat(totals(batch, "Shire").get(2)).isNull();
        assertThat(batch.rows(Catalogue.UNDERCOUNTS))
                .filteredOn(row -> row.getPeriod().equals("2024-01"))
                .extracting(Undercount::getSilent)
                .containsExactly(10.0, 2.0);
    }
}
