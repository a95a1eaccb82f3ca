package io.undercount.situation.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.undercount.Fixtures;
import io.undercount.analysis.Analysis;
import io.undercount.analysis.internal.series.HeldReports;
import io.undercount.avro.Measure;
import io.undercount.avro.SariReport;
import io.undercount.geography.internal.Geography;
import io.undercount.schemas.EpiWeek;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The headline of the overview and of the bulletin. */
class TotalTest {
    private static final Selection CASES = Selection.of(Measure.cases);

    private static List<SariReport> series(
            String region, int weeks, IntToLongFunction total, Consumer<SariReport> change) {
        List<SariReport> reports = Fixtures.weeks(region, "2024-W01", 0, Fixtures.counts(weeks, total));
        reports.forEach(change);
        return reports;
    }

    private static List<SariReport> series(String region, int weeks, IntToLongFunction total) {
        return series(region, weeks, total, week -> {});
    }

    private static Total total(Selection selection, List<?>... reports) {
        HeldReports held = new HeldReports();
        Stream.of(reports)
                .flatMap(List::stream)
                .forEach(report -> held.add(Fixtures.report(report).datedAt(Fixtures.at("2024-12-31"))));
        Results results = new Snapshot(new Analysis(Fixtures.settings()), held, LocalDate.of(2025, 1, 1));
        return new Situation(Situation.statuses(results, selection), new Geography(Fixtures.settings())::of)
                .total()
                .orElseThrow();
    }

    @Test
    void knowsTheCountryBesideItsRegionsWhenOneIsLate() {
        List<SariReport> regions = IntStream.range(0, 12)
                .mapToObj(i -> series("Region " + i, i == 0 ? 9 : 10, week -> 100))
                .flatMap(List::stream)
                .toList();
        Total total = total(CASES, regions, series("Land", 10, week -> 1200));

        assertThat(total.curve().latest().count()).isEqualTo(1200);
        assertThat(total.inferred()).isTrue();
    }

    @Test
    void knowsTheCountryALittleBelowItsRegionsOrBesideSparseOnes() {
        List<SariReport> regions = IntStream.range(0, 8)
                .mapToObj(i -> series("Region " + i, 10, week -> 100 + week))
                .flatMap(List::stream)
                .toList();
        List<SariReport> sparse = IntStream.range(0, 10)
                .mapToObj(i -> series("Village " + i, 10, week -> 1).get(i))
                .toList();

        assertThat(total(CASES, regions, series("Land", 10, week -> 792 + 8 * week))
                        .region())
                .isEqualTo("Land");
        assertThat(total(CASES, regions, sparse, series("Land", 10, week -> 801 + 8 * week))
                        .region())
                .isEqualTo("Land");
    }

    @Test
    void knowsTheCountryBesideTwoRegions() {
        assertThat(total(
                                CASES,
                                series("North", 5, week -> week + 1),
                                series("South", 5, week -> 7),
                                series("Land", 5, week -> week + 8))
                        .region())
                .isEqualTo("Land");
    }

    @Test
    void doesNotTakeACapitalWithHalfTheCasesForTheCountry() {
        Total total = total(
                CASES,
                series("Capital", 10, week -> week % 2 == 0 ? 8_850 : 9_150),
                series("North", 10, week -> 3_000),
                series("South", 10, week -> 3_000),
                series("East", 10, week -> 3_000));

        assertThat(total.curve().latest().count()).isEqualTo(18_150);
    }

    /** Four ranges of 100 ± 20 add up to 400 ± 40 if the regions vary independently, and to 400 ± 80 if they vary together. */
    @ParameterizedTest
    @CsvSource({"109, USUAL", "111, UNKNOWN", "121, HIGH"})
    void callsASumUsualOnlyIfItIsHoweverItsRegionsVary(double each, Level level) {
        Point region = new Point(
                new EpiWeek(2024, 1),
                each,
                new Point.Estimate(100, 80, 120),
                Point.Estimate.NONE,
                false,
                Double.NaN,
                Double.NaN);

        assertThat(Level.of(region.plus(region).plus(region).plus(region))).isEqualTo(level);
    }

    @ParameterizedTest
    @ValueSource(ints = {39, 5})
    void keepsAParentsRateWhenAChildIsLateOrGone(int itsWeeks) {
        List<SariReport> children = IntStream.range(0, 5)
                .mapToObj(i -> series("Region " + i, i == 0 ? itsWeeks : 40, week -> 10, week -> {
                    week.setParent("Land");
                    week.setPopulation(100_000L);
                }))
                .flatMap(List::stream)
                .toList();

        assertThat(total(CASES, children).curve().latest().per100k()).isCloseTo(10, within(0.1));
    }

    @Test
    void keepsThePopulationOfARegionWithoutCases() {
        Consumer<SariReport> populated = week -> week.setPopulation(100_000L);

        assertThat(total(
                                CASES,
                                series("Large", 3, week -> 20, populated),
                                series("Small", 3, week -> 2 - week, populated))
                        .curve()
                        .latest()
                        .per100k())
                .isCloseTo(10, within(0.01));
    }

    @Test
    void countsTheChildrenThatReportNoDeaths() {
        Consumer<SariReport> child = week -> week.setParent("Land");

        assertThat(total(
                                Selection.of(Measure.deaths),
                                series("North", 3, week -> 90, child),
                                series("South", 3, week -> 90, child),
                                series("North", 3, week -> 9, child.andThen(week -> week.setMeasure(Measure.deaths))))
                        .leftOut())
                .isOne();
    }

    @Test
    void givesNoPositivityWhenNobodyWasTested() {
        Total total = total(new Selection(Measure.cases, "", "influenza"), series("Lab", 4, week -> 100, week -> {
            boolean closed = week.getEpiWeek() == 4;
            week.setConfirmedByPathogen(Map.of("influenza", closed ? 0L : 8L));
            week.setTestedByPathogen(Map.of("influenza", closed ? 0L : 20L));
        }));

        assertThat(total.curve().levelBefore()).isEqualTo(Level.VERY_HIGH);
        assertThat(total.curve().level()).isEqualTo(Level.UNKNOWN);
    }

    @Test
    void drawsTheOnlyPathogenFromTheConfirmedCounts() {
        assertThat(total(new Selection(Measure.cases, "", "covid19"), Fixtures.weeks("A", "2024-W01", 0.5, 20, 40, 80))
                        .curve()
                        .points())
                .extracting(Point::count)
                .containsExactly(10.0, 20.0, 40.0);
    }
}
