package io.undercount.analysis;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.undercount.Fixtures;
import io.undercount.analysis.internal.totals.Periods;
import io.undercount.analysis.internal.totals.UndercountRows;
import io.undercount.avro.Measure;
import io.undercount.avro.Outcome;
import io.undercount.avro.SariEstimate;
import io.undercount.avro.SariReport;
import io.undercount.avro.SariStatus;
import io.undercount.avro.Undercount;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.EpiWeek;
import io.undercount.schemas.Report;
import io.undercount.schemas.WeekCalendar;
import java.time.LocalDate;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** How many were missed, in places and periods whose truth is known. {@code -Dundercounts.countries} tries more. */
class UndercountsTest {
    private static final Periods YEARS = Periods.of("year", null, null);

    private static List<Undercount> months(List<SariReport> reports, String... settings) {
        return batch(reports, settings).rows(Catalogue.UNDERCOUNTS);
    }

    private static BatchAnalysis batch(List<SariReport> reports, String... settings) {
        BatchAnalysis batch = new BatchAnalysis(new Analysis(Fixtures.settings(settings)), LocalDate.EPOCH);
        reports.forEach(report -> batch.add(new Report(Catalogue.SARI, report)));
        return batch;
    }

    private static double sum(List<Undercount> rows, Predicate<Undercount> wanted, Function<Undercount, Double> field) {
        return rows.stream()
                .filter(wanted)
                .map(field)
                .mapToDouble(value -> value == null ? 0 : value)
                .sum();
    }

    /** A hundred a week from 2015 on, and from 2020-W10 eight weeks with 300 more, of whom 100 are confirmed. */
    private static List<SariReport> outbreak(String region) {
        return IntStream.range(0, 300)
                .mapToObj(week -> {
                    boolean during = week >= 269 && week < 277;
                    return Fixtures.week(
                            region,
                            WeekCalendar.EPI.plusWeeks(new EpiWeek(2015, 1), week),
                            during ? 400 : 100,
                            during ? 100 : 0);
                })
                .collect(Collectors.toList());
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void holdsTheTruthOfMonthsYearsAndTheNation(boolean tests) {
        Map<String, DoubleSummaryStatistics> held = new TreeMap<>();
        for (int seed = 0; seed < Integer.getInteger("undercounts.countries", 30); seed++) {
            SimulatedCountry country = new SimulatedCountry(seed, tests);
            List<Undercount> months = months(country.reports);
            for (Undercount row : Stream.concat(months.stream(), UndercountRows.regrouped(months, YEARS).stream())
                    .toList()) {
                double truth = country.truthOf(row);
                // Where nothing is missed, any interval holds.
                if (truth - row.getReported() >= 10) {
                    String kind = (row.getRegion().equals(SimulatedCountry.NAME) ? "nation " : "region ")
                            + (row.getPeriod().length() == 4 ? "year" : "month");
                    held.computeIfAbsent(kind, unused -> new DoubleSummaryStatistics())
                            .accept(row.getEstimatedLow() <= truth && truth <= row.getEstimatedHigh() ? 1 : 0);
                }
            }
        }
        held.forEach((kind, all) ->
                System.out.printf("tests %s, %s: %.3f of %d%n", tests, kind, all.getAverage(), all.getCount()));
        assertThat(held)
                .hasSize(4)
                .allSatisfy((kind, all) -> assertThat(all.getAverage()).as(kind).isGreaterThan(0.9));
        assertThat(held.get("region month").getAverage()).isLessThan(0.98);
    }

    @Test
    void addsMonthsToYearsChildrenToTheirParentAndPartsToTheMissed() {
        List<Undercount> months = months(new SimulatedCountry(1, true).reports);
        List<Function<Undercount, Double>> fields = List.of(
                Undercount::getReported,
                Undercount::getEstimated,
                Undercount::getLate,
                Undercount::getSilent,
                Undercount::getUntested,
                Undercount::getExcess);
        for (Undercount year : UndercountRows.regrouped(months, YEARS)) {
            boolean nation = year.getRegion().equals(SimulatedCountry.NAME);
            Predicate<Undercount> parts = month -> month.getPeriod().startsWith(year.getPeriod())
                    && Objects.equals(month.getPathogen(), year.getPathogen())
                    && (nation
                            ? !month.getRegion().equals(year.getRegion())
                            : month.getRegion().equals(year.getRegion()));
            fields.forEach(field -> assertThat(sum(months, parts, field))
                    .isCloseTo(requireNonNullElse(field.apply(year), 0.0), within(0.5)));
        }
        assertThat(months)
                .filteredOn(row -> row.getMissed() != null)
                .isNotEmpty()
                .allSatisfy(row -> {
                    assertThat(row.getLate() + row.getSilent() + row.getUntested() + row.getUnconfirmed())
                            .isCloseTo(row.getMissed(), within(1e-6));
                    assertThat(row.getReported() + row.getMissed()).isCloseTo(row.getEstimated(), within(1e-6));
                });
    }

    @Test
    void givesAnEpisodeTheFiguresOfItsRowAndItsAlert() {
        BatchAnalysis batch = batch(outbreak("A"));
        SariEstimate episode = batch.rows(Catalogue.SARI_ESTIMATES).get(0);
        Undercount total = UndercountRows.regrouped(batch.rows(Catalogue.UNDERCOUNTS), YEARS).stream()
                .filter(row -> row.getPathogen() != null && row.getPeriod().equals("2020"))
                .findFirst()
                .orElseThrow();
        assertThat(episode.getStatus()).isEqualTo(SariStatus.UNDER_REPORTED);
        assertThat(episode.getMissing()).isEqualTo(8 * 200);
        assertThat(total.getUnconfirmed()).isEqualTo(8 * 200);
        assertThat(total.getMissedLow()).isCloseTo(episode.getMissingLow(), within(0.1));
        assertThat(total.getMissedHigh()).isCloseTo(episode.getMissingHigh(), within(0.1));
        assertThat(batch.rows(Catalogue.ALERTS).get(0).getEvidence())
                .containsEntry("missing", 1600.0)
                .containsEntry("missing_low", (double) episode.getMissingLow())
                .containsEntry("missing_low_threshold", 0.0)
                .containsEntry("alarm_week", 202010.0)
                .containsKeys("alarm_score", "alarm_score_threshold");
    }

    @ParameterizedTest
    @CsvSource({
        "'',      2020-03-01, 2020-03-03, 2020-03-01/2020-03-03, 171.43",
        "quarter, 2020-03-01, 2020-03-31, 2020-Q1,               1771.43",
        "season,  2020-03-01, 2020-03-07, 2019/20,               400"
    })
    void sharesTheWeeksAtAPeriodsEdgeByDays(
            String length, LocalDate from, LocalDate to, String label, double reported) {
        assertThat(UndercountRows.regrouped(months(outbreak("A")), Periods.of(length, from, to)))
                .filteredOn(row -> row.getPathogen() == null)
                .extracting(Undercount::getPeriod, Undercount::getOutcome, Undercount::getReported)
                .containsExactly(tuple(label, Outcome.patients, reported));
    }

    @Test
    void takesWeeksWithoutAReportForSilentAndSaysWhichRegionsAParentLacks() {
        List<SariReport> reports = outbreak("A");
        reports.subList(100, 103).clear();
        reports.addAll(outbreak("B").subList(0, 200));
        reports.forEach(report -> report.setParent("P"));
        List<Undercount> years = UndercountRows.regrouped(months(reports), YEARS);
        assertThat(sum(years, row -> row.getRegion().equals("P") && row.getPathogen() == null, Undercount::getSilent))
                .isEqualTo(300);
        assertThat(years)
                .filteredOn(row -> String.valueOf(row.getReason()).contains("some of its regions have no counts"))
                .extracting(row -> row.getRegion() + " " + row.getPeriod())
                .containsOnly("P 2018", "P 2019", "P 2020");
    }

    @Test
    void givesNoEstimateWhereNothingCanTell() {
        assertThat(months(outbreak("A").subList(265, 280)))
                .filteredOn(row -> row.getPathogen() != null && row.getReported() > 0)
                .isNotEmpty()
                .allMatch(row -> row.getEstimated() == null && row.getReason().contains("a year of history"));
    }

    @Test
    void comesToRestWhenRegionsNameEachOtherAsParents() {
        List<SariReport> reports = outbreak("C").subList(0, 10);
        reports.forEach(report -> report.setParent("A"));
        for (String[] link : new String[][] {{"A", "B"}, {"B", "A"}}) {
            SariReport report = Fixtures.week(link[0], new EpiWeek(2015, 1), -1, -1);
            report.setParent(link[1]);
            reports.add(report);
        }
        assertThat(sum(
                        months(reports),
                        row -> row.getRegion().equals("A") && row.getPathogen() == null,
                        Undercount::getReported))
                .isCloseTo(1000, within(0.1));
    }

    @Test
    void boundsTheWeeksWhoseConfirmedCountIsSuppressed() {
        List<SariReport> reports = outbreak("A").subList(0, 260);
        reports.subList(220, 225).forEach(report -> report.setConfirmed(null));
        assertThat(UndercountRows.regrouped(months(reports), Periods.MONTHS.orAsIn(List.of("2019"))))
                .filteredOn(row -> row.getPathogen() != null && row.getPeriod().equals("2019"))
                .extracting(Undercount::getMissed, Undercount::getMissedHigh)
                .containsExactly(tuple(0.0, 45.0));
    }

    @Test
    void addsAChildsWeeklyDeathsToAParentThatOnlyItsDailyFeedNames() {
        List<SariReport> weekly = outbreak("A");
        weekly.forEach(report -> report.setMeasure(Measure.deaths));
        List<Report> daily = Stream.of("A", "B")
                .flatMap(region -> Fixtures.with(
                        day -> {
                            day.setNewDeaths(1L);
                            day.setParent("P");
                        },
                        Fixtures.days(Catalogue.CASES, region, "2020-03-01", 5, 5, 5))
                        .stream())
                .toList();
        List<Undercount> months =
                Fixtures.analysed(Fixtures.settings(), weekly, daily).rows(Catalogue.UNDERCOUNTS);
        assertThat(sum(
                        months,
                        row -> row.getRegion().equals("P")
                                && row.getOutcome() == Outcome.deaths
                                && row.getPathogen() != null,
                        Undercount::getReported))
                .isCloseTo(800 + 3, within(0.1));
    }

    @Test
    void allowsForNoMoreOfAPathogenThanThereWereInAll() {
        List<SariReport> few = Fixtures.weeks("A", "2017-W01", 0, Fixtures.counts(160, week -> week * 7 % 5));
        few.subList(150, 160).forEach(week -> week.setConfirmed(week.getTotal()));

        assertThat(Fixtures.analysed(Fixtures.settings(), few).rows(Catalogue.UNDERCOUNTS))
                .filteredOn(row -> row.getPathogen() != null && row.getPeriod().equals("2019-12"))
                .singleElement()
                .satisfies(
                        row -> assertThat(row.getEstimatedHigh()).isPositive().isEqualTo(row.getReported()));
    }

    /** The weeks are those of January 2022. The confirmed rise by 100 a week, and two weeks are missing. */
    @Test
    void interpolatesAPathogenBetweenBothSidesOfAGap() {
        List<SariReport> weeks = Fixtures.weeks("A", "2022-W01", 0, 1000, 1000, 1000, 1000);
        weeks.get(0).setConfirmed(10L);
        weeks.get(3).setConfirmed(310L);

        assertThat(Fixtures.analysed(Fixtures.settings(), List.of(weeks.get(0), weeks.get(3)))
                        .rows(Catalogue.UNDERCOUNTS))
                .filteredOn(row -> row.getPathogen() != null)
                .singleElement()
                .satisfies(row -> assertThat(row.getSilent()).isEqualTo(110 + 210))
                .satisfies(row -> assertThat(row.getMissedHigh()).isGreaterThan(2 * 310.0));
    }
}
