package io.undercount.analysis;

import static io.undercount.Fixtures.alerts;
import static io.undercount.Fixtures.analysed;
import static io.undercount.Fixtures.analysedOn;
import static io.undercount.Fixtures.counts;
import static io.undercount.Fixtures.flatYears;
import static io.undercount.Fixtures.reportedOn;
import static io.undercount.Fixtures.settings;
import static io.undercount.Fixtures.weeks;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.undercount.Fixtures;
import io.undercount.avro.Alert;
import io.undercount.avro.AlertRule;
import io.undercount.avro.AlertState;
import io.undercount.avro.SariEstimate;
import io.undercount.avro.SariReport;
import io.undercount.avro.SariStatus;
import io.undercount.avro.SariWeek;
import io.undercount.avro.Severity;
import io.undercount.demo.SimulatedOutbreaks;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.EpiWeek;
import io.undercount.schemas.WeekCalendar;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What real weekly feeds do. */
class LiveAlertsTest {
    private static final double[] SLOW = {0.2, 0.7, 1};
    private static final double[] AT_ONCE = {1};

    private static SariWeek last(BatchAnalysis batch) {
        List<SariWeek> weeks = batch.rows(Catalogue.SARI_WEEKS);
        return weeks.get(weeks.size() - 1);
    }

    /**
     * The weeks from 2019-W51 as published each Monday; 2020-W11 is number 12.
     *
     * @param totalsKnown the share of a week's total that is known one, two and more weeks on
     */
    private static List<SariReport> published(
            long[] totals, IntToLongFunction confirmed, double[] totalsKnown, double[] confirmedKnown) {
        List<SariReport> reports =
                new ArrayList<>(reportedOn("2019-12-16", flatYears("A", 100).subList(0, 519)));
        for (int now = 0; now < totals.length; now++) {
            for (int week = 0; week <= now; week++) {
                SariReport report = Fixtures.week(
                        "A",
                        WeekCalendar.EPI.plusWeeks(new EpiWeek(2019, 51), week),
                        Math.round(totals[week] * totalsKnown[Math.min(now - week, totalsKnown.length - 1)]),
                        Math.round(confirmed.applyAsLong(week)
                                * confirmedKnown[Math.min(now - week, confirmedKnown.length - 1)]));
                report.setReportedAt(Fixtures.at("2019-12-23").plus(Duration.ofDays(7L * now)));
                reports.add(report);
            }
        }
        return reports;
    }

    @Test
    void alarmsAfterYearsOfZerosAt30ButNotAt1() {
        assertThat(last(analysed(settings(), flatYears("A", 0), weeks("A", "2020-W11", 0, 1)))
                        .getAlarm())
                .isFalse();
        assertThat(last(analysed(settings(), flatYears("A", 0), weeks("A", "2020-W11", 0, 30)))
                        .getAlarm())
                .isTrue();
    }

    @Test
    void neverChangesAnAlarmForLaterWeeks() {
        SimulatedOutbreaks simulation = new SimulatedOutbreaks(7);
        for (int index = 0; index < 12; index++) {
            List<SariReport> reports = simulation.next(index).reports();
            Function<List<SariReport>, List<String>> alarms =
                    known -> analysed(settings("sari.level-change=2016-W30"), known).rows(Catalogue.SARI_WEEKS).stream()
                            .map(week -> week.getAlarm() + " " + week.getAlarmScore())
                            .toList();
            int cut = 335 + 6 * index;
            assertThat(alarms.apply(reports.subList(0, cut)))
                    .isEqualTo(alarms.apply(reports).subList(0, cut));
        }
    }

    @Test
    void alertsInAnEpisodesFirstWeekWithASeverityThatFollowsTheLowerEnd() {
        DoubleFunction<Severity> severity = confirmedShare -> alerts(
                        analysed(settings(), flatYears("A", 100), weeks("A", "2020-W11", confirmedShare, 300)),
                        AlertRule.SARI_UNDER_REPORTING)
                .get(0)
                .getSeverity();
        assertThat(severity.apply(0.1)).isEqualTo(Severity.CRITICAL);
        assertThat(severity.apply(0.4)).isEqualTo(Severity.WARNING);
    }

    @Test
    void endsAPlateausAlertAfterAYearOrWhereANewLevelIsDeclared() {
        List<SariReport> years = weeks("A", "2020-W11", 0.1, counts(260, week -> 300));
        BatchAnalysis endless = analysed(settings(), flatYears("A", 100), years);
        assertThat(last(endless).getExpected()).isCloseTo(300, within(1.0));
        assertThat(alerts(endless, AlertRule.SARI_UNDER_REPORTING))
                .extracting(Alert::getState, Alert::getEnd)
                .containsExactly(tuple(AlertState.RESOLVED, "2021-W04"));
        for (String change : List.of("2022-W01", "2022-W01*3")) {
            BatchAnalysis declared = analysed(settings("sari.level-change.A=" + change), flatYears("A", 100), years);
            assertThat(last(declared).getBaseline()).isCloseTo(300, within(1.0));
            assertThat(alerts(declared, AlertRule.SARI_UNDER_REPORTING))
                    .extracting(Alert::getState, Alert::getEnd)
                    .containsExactly(tuple(AlertState.RESOLVED, "2021-W52"));
        }
    }

    @Test
    void alarmsForASecondEpidemicAYearAfterTheFirst() {
        long[] twice = counts(53, week -> week < 10 || week == 52 ? 1000 : 100);
        assertThat(last(analysed(settings(), flatYears("A", 100), weeks("A", "2020-W11", 0, twice)))
                        .getAlarm())
                .isTrue();
    }

    @Test
    void canStillOpenEpisodesByChangeFinder() {
        BatchAnalysis batch = analysed(
                settings("sari.onset=change-point"),
                flatYears("A", 100),
                weeks("A", "2020-W11", 0.2, 130, 300, 900, 2000));
        assertThat(batch.rows(Catalogue.SARI_ESTIMATES))
                .extracting(SariEstimate::getStartWeek)
                .containsExactly(batch.rows(Catalogue.SARI_WEEKS).stream()
                        .filter(SariWeek::getChangePoint)
                        .findFirst()
                        .orElseThrow()
                        .getWeek());
    }

    @Test
    void nowcastsIncompleteWeeks() {
        List<SariWeek> weeks = analysed(settings(), published(counts(20, week -> 100), week -> 0, SLOW, SLOW))
                .rows(Catalogue.SARI_WEEKS);
        assertThat(weeks.subList(weeks.size() - 4, weeks.size()))
                .extracting(SariWeek::getTotal, SariWeek::getProvisional, week -> Math.round(week.getNowcast()))
                .containsExactly(
                        tuple(100L, false, 100L),
                        tuple(100L, false, 100L),
                        tuple(70L, true, 100L),
                        tuple(20L, true, 100L));
    }

    @ParameterizedTest
    @ValueSource(ints = {16, 17, 18})
    void learnsNothingFromAWeekWithoutAPublication(int skipped) {
        List<SariReport> reports = published(counts(20, week -> 100), week -> 0, SLOW, SLOW);
        reports.removeIf(report ->
                report.getReportedAt().equals(Fixtures.at("2019-12-23").plus(Duration.ofDays(7L * skipped))));
        List<SariWeek> weeks = analysed(settings(), reports).rows(Catalogue.SARI_WEEKS);
        assertThat(weeks.subList(weeks.size() - 4, weeks.size()))
                .extracting(week -> Math.round(week.getNowcast()))
                .containsOnly(100L);
    }

    @Test
    void resolvesNoAlertOnAnApparentFallEvenBeforeDelaysAreLearnt() {
        List<SariReport> falling = reportedOn("2020-04-20", weeks("A", "2020-W11", 0.1, 200, 200, 90, 70, 20, 5));
        BatchAnalysis batch = analysed(settings(), flatYears("A", 100), falling);
        assertThat(last(batch).getProvisional()).isTrue();
        assertThat(alerts(batch, AlertRule.SARI_UNDER_REPORTING))
                .extracting(Alert::getState)
                .containsExactly(AlertState.ACTIVE);
    }

    @Test
    void alertsOnAnExcessThatOnlyTheNowcastShows() {
        BatchAnalysis batch =
                analysed(settings(), published(counts(13, week -> week == 12 ? 500 : 100), week -> 0, SLOW, SLOW));
        assertThat(last(batch).getTotal()).isEqualTo(100);
        assertThat(alerts(batch, AlertRule.UNEXPLAINED_EXCESS))
                .extracting(Alert::getStart, Alert::getState)
                .containsExactly(tuple("2020-W11", AlertState.ACTIVE));
    }

    @Test
    void doesNotTakeLateLaboratoryResultsForUnderReporting() {
        long[] totals = counts(20, week -> week < 12 ? 100 : 500);
        double[] laboratory = {0.1, 0.3, 0.5, 0.7, 0.8, 0.9, 1};
        List<SariReport> reports = published(totals, week -> totals[week] - 100, AT_ONCE, laboratory);
        assertThat(analysed(settings("sari.nowcast.weeks=0"), reports).rows(Catalogue.SARI_ESTIMATES))
                .extracting(SariEstimate::getStatus)
                .containsExactly(SariStatus.UNDER_REPORTED);
        BatchAnalysis batch = analysed(settings(), reports);
        assertThat(batch.rows(Catalogue.SARI_ESTIMATES))
                .extracting(SariEstimate::getStatus)
                .containsExactly(SariStatus.NO_UNDER_REPORTING);
        assertThat(alerts(batch, AlertRule.SARI_UNDER_REPORTING)).isEmpty();
    }

    /** In an epidemic's first week, nothing can show that results come late. From its second on, something does. */
    @ParameterizedTest
    @ValueSource(ints = {2, 3, 4, 5, 6, 8})
    void allowsForLateResultsWhileAnEpidemicGrows(int weeks) {
        long[] totals = counts(12 + weeks, week -> week < 12 ? 100 : 100 + Math.round(200 * Math.pow(1.5, week - 12)));
        double[] laboratory = {0.1, 0.3, 0.5, 0.7, 0.8, 0.9, 1};
        assertThat(alerts(
                        analysed(settings(), published(totals, week -> totals[week] - 100, AT_ONCE, laboratory)),
                        AlertRule.SARI_UNDER_REPORTING))
                .isEmpty();
    }

    @Test
    void stillFindsRealUnderReportingBehindLateResults() {
        long[] totals = counts(18, week -> week < 12 ? 100 : 500);
        List<SariReport> reports =
                published(totals, week -> (totals[week] - 100) / 4, AT_ONCE, new double[] {0.3, 0.7, 1});
        assertThat(alerts(analysed(settings(), reports), AlertRule.SARI_UNDER_REPORTING))
                .extracting(alert -> alert.getEvidence().get("rate"))
                .containsExactly(3.0);
    }

    @Test
    void reportsSilenceAndLeavesTheStaleAlertActive() {
        List<SariReport> alarm = reportedOn("2020-03-16", weeks("A", "2020-W11", 0.1, 300));
        assertThat(alerts(analysedOn("2020-03-30", settings(), flatYears("A", 100), alarm), AlertRule.SILENT_FEED))
                .isEmpty();
        assertThat(analysedOn("2020-04-06", settings(), flatYears("A", 100), alarm)
                        .rows(Catalogue.ALERTS))
                .extracting(Alert::getAlertId, Alert::getState, Alert::getEnd)
                .containsExactly(
                        tuple("SARI_UNDER_REPORTING/A/cases/2020-W11", AlertState.ACTIVE, "2020-W11"),
                        tuple("SILENT_FEED/A/cases/2020-W12", AlertState.ACTIVE, "2020-W12"));
    }

    @Test
    void raisesOneAlertForAWholeFeed() {
        List<SariReport> regions = IntStream.range(0, 500)
                .mapToObj(i -> weeks("R" + i, "2020-W09", 0, 1, 2, 3))
                .flatMap(List::stream)
                .toList();
        assertThat(analysedOn("2020-04-06", settings(), reportedOn("2020-03-16", regions))
                        .rows(Catalogue.ALERTS))
                .extracting(Alert::getRegion, alert -> alert.getEvidence().get("series"))
                .containsExactly(tuple("*", 500.0));
    }
}
