package io.undercount.analysis;

import static io.undercount.Fixtures.analysed;
import static io.undercount.Fixtures.settings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.undercount.Fixtures;
import io.undercount.avro.Alert;
import io.undercount.avro.AlertRule;
import io.undercount.avro.AlertState;
import io.undercount.avro.SariEstimate;
import io.undercount.avro.SariReport;
import io.undercount.avro.SariWeek;
import io.undercount.avro.Undercount;
import io.undercount.demo.internal.SimulatedDelta;
import io.undercount.epi.stats.Draws;
import io.undercount.epi.stats.Seeds;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.EpiWeek;
import io.undercount.schemas.WeekCalendar;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Week 0 is 2022-W01. */
class AgeGroupsTest {
    private static final List<String> SIX = List.of("00-04", "05-14", "15-34", "35-59", "60-79", "80+");

    private static SariReport week(String group, int week, long total) {
        SariReport report = Fixtures.week("A", WeekCalendar.EPI.plusWeeks(new EpiWeek(2022, 1), week), total, -1);
        report.setAgeGroup(group);
        return report;
    }

    private static List<SariWeek> allAges(SariReport... reports) {
        return analysed(settings(), List.of(reports)).rows(Catalogue.SARI_WEEKS);
    }

    @Test
    void findsAnOutbreakAmongInfantsThatVanishesInTheTotal() {
        BatchAnalysis batch = analysed(settings(), new SimulatedDelta(LocalDate.parse("2024-03-04"), 1).reports());
        assertThat(batch.rows(Catalogue.ALERTS))
                .filteredOn(alert -> alert.getState() == AlertState.ACTIVE && alert.getMeasure() != null)
                .extracting(Alert::getAgeGroup, alert -> alert.getSummary().contains("mostly rsv"))
                .containsExactly(tuple(SimulatedDelta.INFANTS, true));
        assertThat(batch.rows(Catalogue.SARI_AGE_ESTIMATES))
                .extracting(SariEstimate::getAgeGroup, SariEstimate::getCause)
                .contains(tuple(SimulatedDelta.INFANTS, "rsv"));
    }

    @Test
    void pagesOnceForAnOutbreakInSixGroupsAsItsWeeksComeIn() {
        UniformRandomProvider random = Seeds.random("six groups");
        List<SariReport> reports = new ArrayList<>();
        Set<String> paged = new HashSet<>();
        for (int week = -200; week < 8; week++) {
            for (int group = 0; group < SIX.size(); group++) {
                reports.add(week(
                        SIX.get(group), week, Draws.poisson(100 + 60 * Math.max(0, week + 1 - group % 3), random)));
            }
            if (week >= 0) {
                analysed(settings(), reports).rows(Catalogue.ALERTS).stream()
                        .filter(alert -> alert.getState() == AlertState.ACTIVE)
                        .forEach(alert -> paged.add(alert.getAlertId()));
            }
        }
        assertThat(paged).singleElement().asString().matches("UNEXPLAINED_EXCESS/A/cases/\\d{4}-W\\d\\d");
        assertThat(analysed(settings(), reports).rows(Catalogue.ALERTS))
                .anyMatch(alert -> alert.getSummary()
                        .contains("seen in the age groups 00-04, 05-14, 15-34, 35-59, 60-79 and 80+"));
    }

    @Test
    void sumsTheGroupsInWeeksThatHaveThemAll() {
        assertThat(allAges(week("0-14", 0, 3), week("15+", 0, 4), week("0-14", 1, 5)))
                .extracting(SariWeek::getTotal, SariWeek::getReason)
                .containsExactly(
                        tuple(7L, null), tuple(null, "the age groups are not summed, as there is no total for 15+"));
    }

    @ParameterizedTest
    @CsvSource({
        "all",
        "Total",
        "00+",
        "All ages",
        "Grand Total",
        "Total*",
        "Total (all ages)",
        "Total général",
        "Gesamtergebnis"
    })
    void keepsTheReportedTotal(String label) {
        assertThat(allAges(week("0-14", 0, 3), week("15+", 0, 4), week(label, 0, 9)))
                .extracting(SariWeek::getTotal)
                .containsExactly(9L);
    }

    @ParameterizedTest
    @CsvSource({
        "0-4, 0-14, true",
        "60+, 80+, true",
        "<1, 0-4, true",
        "0-5, 5-15, false",
        "0-5 months, 1-4 years, false",
        "< 2, 2 a 4, false"
    })
    void doesNotSumGroupsThatOverlap(String one, String other, boolean overlap) {
        SariWeek row = allAges(week(one, 0, 3), week(other, 0, 4)).get(0);
        assertThat(row.getTotal()).isEqualTo(overlap ? null : 7L);
        assertThat(String.valueOf(row.getReason()).contains("overlap")).isEqualTo(overlap);
    }

    @Test
    void goesOnSummingAfterAChangeOfBands() {
        assertThat(allAges(
                        week("0-14", 0, 3),
                        week("15+", 0, 4),
                        week("0-4", 1, 1),
                        week("5-14", 1, 2),
                        week("15+", 1, 5)))
                .extracting(SariWeek::getTotal)
                .containsExactly(7L, 8L);
    }

    @Test
    void holdsAPopulationUntilTheNext() {
        List<SariReport> reports =
                IntStream.range(0, 4).mapToObj(week -> week(null, week, 50)).toList();
        reports.get(1).setPopulation(200_000L);
        reports.get(3).setPopulation(250_000L);
        assertThat(allAges(reports.toArray(SariReport[]::new)))
                .extracting(SariWeek::getPer100k)
                .containsExactly(null, 25.0, 25.0, 20.0);
    }

    @Test
    void sumsEveryGroupAndSaysWhenThereAreTooManyToAnalyse() {
        BatchAnalysis batch = analysed(
                settings(),
                IntStream.range(0, 100)
                        .mapToObj(age -> week(String.valueOf(age), 0, 2))
                        .toList());
        assertThat(batch.rows(Catalogue.SARI_WEEKS))
                .extracting(SariWeek::getTotal)
                .containsExactly(200L);
        assertThat(batch.rows(Catalogue.SARI_AGE_WEEKS)).hasSize(40);
        assertThat(Fixtures.alerts(batch, AlertRule.DATA_QUALITY))
                .singleElement()
                .matches(alert -> alert.getSummary().contains("at most 40 age groups"));
    }

    @Test
    void doesNotAddARowOfTotalsThatHasAnUnknownLabel() {
        assertThat(allAges(week("0-4", 0, 10), week("5+", 0, 20), week("Yhteensä", 0, 30)))
                .extracting(SariWeek::getTotal, row -> row.getReason().contains("Yhteensä looks like their total"))
                .containsExactly(tuple(null, true));
    }

    @ParameterizedTest
    @CsvSource({"0-4, 65+, the ages 5 to 64", "0-4, 5-14, the ages from 15", "18-64, 65+, the ages 0 to 17"})
    void saysWhichAgesItsSumLeavesOut(String one, String other, String ages) {
        assertThat(allAges(week(one, 0, 3), week(other, 0, 4)))
                .extracting(SariWeek::getTotal, SariWeek::getReason)
                .containsExactly(tuple(7L, "the total is the sum of the age groups, which leave out " + ages));
    }

    @Test
    void givesNoRateOfMoreCasesThanPeople() {
        SariReport report = week("all", 0, 900);
        report.setPopulation(500L);

        assertThat(allAges(report))
                .extracting(SariWeek::getPer100k, row -> row.getReason().contains("population"))
                .containsExactly(tuple(null, true));
    }

    @Test
    void weighsEachGroupsCoverageByItsCases() {
        SariReport young = week("0-64", 0, 1_000);
        SariReport old = week("65+", 0, 4_500);
        old.setCoverage(0.5);

        assertThat(allAges(young, old).get(0).getComplete()).isCloseTo(10_000, within(2.0));
    }

    /** The young have 100 a week, and 500 while the old are missing. The old have 40. */
    @ParameterizedTest
    @CsvSource({"1, false, 40", "1, true, 40", "30, false, 0"})
    void missesOnlyTheGroupThatSomeWeeksLack(int weeks, boolean nobodyReported, double silent) {
        List<SariReport> reports = new ArrayList<>();
        for (int week = 0; week < weeks + 2; week++) {
            boolean gap = week > 0 && week <= weeks;
            SariReport old = week("65+", week, gap ? 0 : 40);
            old.setCoverage(gap ? 0.0 : 1.0);
            reports.add(week("0-64", week, gap ? 500 : 100));
            reports.addAll(gap && !nobodyReported ? List.of() : List.of(old));
        }
        List<Undercount> months = analysed(settings(), reports).rows(Catalogue.UNDERCOUNTS).stream()
                .filter(row -> row.getAgeGroup() == null)
                .toList();

        assertThat(months.stream().mapToDouble(Undercount::getReported).sum())
                .isCloseTo(280 + 500 * weeks, within(0.1));
        assertThat(months.stream().mapToDouble(Undercount::getSilent).sum()).isEqualTo(silent);
        assertThat(months.get(0).getReason()).contains(silent > 0 ? "estimated from those around" : "some age groups");
    }
}
