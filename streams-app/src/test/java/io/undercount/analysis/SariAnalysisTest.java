package io.undercount.analysis;

import static io.undercount.Fixtures.analysed;
import static io.undercount.Fixtures.flatYears;
import static io.undercount.Fixtures.reportedOn;
import static io.undercount.Fixtures.settings;
import static io.undercount.Fixtures.week;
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
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.EpiWeek;
import io.undercount.settings.Settings;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SariAnalysisTest {
    @Test
    void doesNotBlameThePathogenForAnExcessThatBeganLongBefore() {
        BatchAnalysis batch = Fixtures.analysed(
                Fixtures.settings(),
                Fixtures.flatYears("A", 100),
                Fixtures.weeks("A", "2020-W11", 0, Fixtures.counts(30, week -> 150)),
                Fixtures.weeks("A", "2020-W41", 0.25, 400, 400, 400, 400, 400, 400));

        assertThat(batch.rows(Catalogue.SARI_ESTIMATES))
                .extracting(SariEstimate::getStartWeek, SariEstimate::getCumNovelty, SariEstimate::getMissing)
                .containsExactly(tuple("2020-W11", 30 * 50L, null), tuple("2020-W41", 6 * 300L, 6 * 200L));
    }

    private static final Settings RUPTURE = settings("sari.rupture=2020-W11");
    private static final List<SariReport> OUTBREAK = weeks("A", "2020-W11", 0.25, 200, 240, 280, 320, 360, 400);

    private static Double baseline(BatchAnalysis batch, String week) {
        return batch.rows(Catalogue.SARI_WEEKS).stream()
                .filter(row -> row.getWeek().equals(week))
                .findFirst()
                .orElseThrow()
                .getBaseline();
    }

    private static List<SariReport> weekOfYears(int week, int firstYear, long... totals) {
        return IntStream.range(0, totals.length)
                .mapToObj(i -> week("A", new EpiWeek(firstYear + i, week), totals[i], 0))
                .toList();
    }

    @Test
    void weighsRecentYearsMore() {
        BatchAnalysis batch = analysed(settings(), weekOfYears(5, 2016, 10, 20, 30, 40, 0));
        assertThat(baseline(batch, "2020-W05"))
                .isCloseTo((40 + 0.6 * 30 + 0.36 * 20 + 0.216 * 10) / 2.176, within(1e-6));
        assertThat(baseline(batch, "2019-W05")).isNull();
    }

    @Test
    void leavesOutAMissingYearButCountsAZero() {
        assertThat(baseline(analysed(settings(), weekOfYears(5, 2016, 50, 50, -1, 50, 1)), "2020-W05"))
                .isEqualTo(50);
        assertThat(baseline(analysed(settings(), weekOfYears(5, 2016, 50, 50, 0, 50, 1)), "2020-W05"))
                .isCloseTo(50 * (1 - 0.6 / 2.176), within(1e-6));
        assertThat(baseline(analysed(settings(), weekOfYears(5, 2016, 50, -1, -1, -1, 1)), "2020-W05"))
                .isNull();
    }

    @Test
    void borrowsWeek52ForWeek53() {
        BatchAnalysis batch = analysed(settings(), weekOfYears(52, 2016, 8, 8, 8, 8), weekOfYears(53, 2020, 1));
        assertThat(baseline(batch, "2020-W53")).isEqualTo(8);
    }

    @Test
    void estimatesAnOutbreakOverAFlatBaseline() {
        SariEstimate estimate = analysed(RUPTURE, flatYears("A", 100), OUTBREAK)
                .rows(Catalogue.SARI_ESTIMATES)
                .get(0);
        assertThat(estimate.getStatus()).isEqualTo(SariStatus.UNDER_REPORTED);
        assertThat(estimate.getCumNovelty()).isEqualTo(1800 - 600);
        assertThat(estimate.getCumConfirmed()).isEqualTo(450);
        assertThat(estimate.getMissing()).isEqualTo(750);
        assertThat(estimate.getRate()).isCloseTo(750.0 / 450, within(1e-6));
    }

    @Test
    void takesARegionsOwnRupture() {
        Settings settings = settings("sari.rupture=2020-W11", "sari.rupture.A=2020-W12");
        assertThat(analysed(settings, flatYears("A", 100), OUTBREAK).rows(Catalogue.SARI_ESTIMATES))
                .extracting(SariEstimate::getStartWeek)
                .containsExactly("2020-W12");
    }

    @Test
    void keepsAnEpisodeOutOfLaterBaselines() {
        List<SariReport> years = weeks(
                "A", "2020-W11", 0.25, LongStream.generate(() -> 500).limit(300).toArray());
        assertThat(baseline(analysed(RUPTURE, flatYears("A", 100), years), "2025-W20"))
                .isEqualTo(100);
    }

    @Test
    void opensAnEpisodeByItselfAndResolvesItsAlertWhenItEnds() {
        BatchAnalysis batch =
                analysed(settings(), flatYears("A", 100), OUTBREAK, weeks("A", "2020-W17", 0, 100, 100, 100, 100));
        assertThat(batch.rows(Catalogue.ALERTS))
                .filteredOn(alert -> alert.getRule() == AlertRule.SARI_UNDER_REPORTING)
                .extracting(Alert::getState, Alert::getEnd)
                .containsExactly(tuple(AlertState.RESOLVED, "2020-W16"));
    }

    @Test
    void callsAnExcessWithNothingConfirmedUnexplained() {
        BatchAnalysis batch = analysed(RUPTURE, flatYears("A", 100), weeks("A", "2020-W11", 0, 200, 300));
        assertThat(batch.rows(Catalogue.SARI_ESTIMATES))
                .extracting(
                        SariEstimate::getStatus,
                        SariEstimate::getRate,
                        row -> row.getReason().contains("nothing is confirmed"))
                .containsExactly(tuple(SariStatus.NOT_ESTIMABLE, null, true));
        assertThat(batch.rows(Catalogue.ALERTS))
                .extracting(Alert::getAlertId, Alert::getState)
                .containsExactly(tuple("UNEXPLAINED_EXCESS/A/cases/2020-W11", AlertState.ACTIVE));
    }

    @Test
    void saysWhenHistoryIsTooShort() {
        for (Settings settings : List.of(RUPTURE, settings())) {
            assertThat(analysed(settings, OUTBREAK).rows(Catalogue.SARI_ESTIMATES))
                    .singleElement()
                    .satisfies(row -> {
                        assertThat(row.getStatus()).isEqualTo(SariStatus.NOT_ESTIMABLE);
                        assertThat(row.getReason()).startsWith("too little history");
                    });
        }
    }

    @ParameterizedTest
    @CsvSource({"2020-04-20, false", "2021-04-20, true"})
    void marksAlertsAboutTheDistantPast(String reported, boolean historical) {
        assertThat(analysed(RUPTURE, flatYears("A", 100), reportedOn(reported, OUTBREAK))
                        .rows(Catalogue.ALERTS))
                .filteredOn(alert -> alert.getRule() == AlertRule.SARI_UNDER_REPORTING)
                .extracting(Alert::getHistorical)
                .containsExactly(historical);
    }

    @Test
    void letsTheLatestPublicationStandAndBreaksTiesUpwards() {
        List<SariReport> first = reportedOn("2020-04-01", weeks("A", "2020-W11", 0, 100, 5));
        List<SariReport> second = reportedOn("2020-04-08", weeks("A", "2020-W11", 0, 80));
        List<SariReport> rival = reportedOn("2020-04-01", weeks("A", "2020-W12", 0, 200));
        assertThat(analysed(settings(), first, second, rival, first).rows(Catalogue.SARI_WEEKS))
                .extracting(SariWeek::getTotal)
                .containsExactly(80L, 200L);
    }
}
