package io.undercount.analysis;

import static io.undercount.Fixtures.analysed;
import static io.undercount.Fixtures.settings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.undercount.Fixtures;
import io.undercount.avro.Alert;
import io.undercount.avro.AlertRule;
import io.undercount.avro.SariEstimate;
import io.undercount.avro.SariReport;
import io.undercount.avro.SariStatus;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.EpiWeek;
import io.undercount.schemas.WeekCalendar;
import java.util.List;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Whose excess it is. A series has 1,000 cases a week, and its week 0 is 2022-W01. */
class BlameTest {
    private static final long[] WAVE = {400, 800, 1600, 2000, 1600, 800, 400, 200};

    private static long wave(int week) {
        return week >= 0 && week < WAVE.length ? WAVE[week] : 0;
    }

    private static BatchAnalysis series(int weeks, IntToLongFunction excess, IntToLongFunction confirmed) {
        List<SariReport> reports = IntStream.range(-260, weeks)
                .mapToObj(week -> Fixtures.week(
                        "A",
                        WeekCalendar.EPI.plusWeeks(new EpiWeek(2022, 1), week),
                        1000 + excess.applyAsLong(week),
                        confirmed.applyAsLong(week)))
                .toList();
        return analysed(settings(), reports);
    }

    /** The confirmed are a steady count, a share of the excess, and a share of all cases. */
    @ParameterizedTest
    @CsvSource({
        "0, 0.01, 0, SARI_UNDER_REPORTING",
        "20, 0.2, 0, SARI_UNDER_REPORTING",
        "20, 0, 0, UNEXPLAINED_EXCESS",
        "0, 0, 0.05, UNEXPLAINED_EXCESS",
        "0, 0, 0, UNEXPLAINED_EXCESS",
        "0, 1, 0,",
        "20, 1, 0,"
    })
    void blamesThePathogenOnlyForAnExcessThatItRoseWith(int steady, double ofExcess, double ofAll, AlertRule rule) {
        BatchAnalysis batch = series(
                8, BlameTest::wave, week -> steady + Math.round(ofExcess * wave(week) + ofAll * (1000 + wave(week))));
        assertThat(batch.rows(Catalogue.ALERTS).stream().map(Alert::getRule).toList())
                .isEqualTo(rule == null ? List.of() : List.of(rule));
    }

    @Test
    void saysWhyAnExcessIsUnexplainedAndGivesItNoRate() {
        BatchAnalysis batch = series(8, BlameTest::wave, week -> 20);
        assertThat(batch.rows(Catalogue.ALERTS).get(0).getSummary())
                .contains("7,800 more", "did not clearly rise with it (1.0% of all, after 2.0%)");
        assertThat(batch.rows(Catalogue.SARI_ESTIMATES))
                .extracting(SariEstimate::getStatus, SariEstimate::getRate, SariEstimate::getLiveRate)
                .containsExactly(tuple(SariStatus.NOT_ESTIMABLE, null, null));
    }

    /** The pathogen causes 100 cases a week, and a share of the wave. Testing changes as the wave begins. */
    @ParameterizedTest
    @CsvSource({"0.8, 0.05, 1, SARI_UNDER_REPORTING", "0.1, 0.8, 0, UNEXPLAINED_EXCESS"})
    void goesByPositivityWhereTestingHasChanged(double before, double during, int ofWave, AlertRule rule) {
        List<SariReport> reports = IntStream.range(-260, 8)
                .mapToObj(week -> {
                    double tested = week < 0 ? before : during;
                    SariReport report = Fixtures.week(
                            "A",
                            WeekCalendar.EPI.plusWeeks(new EpiWeek(2022, 1), week),
                            1000 + wave(week),
                            Math.round(tested * (100 + ofWave * wave(week))));
                    report.setTested(Math.round(tested * report.getTotal()));
                    return report;
                })
                .toList();
        assertThat(analysed(settings(), reports).rows(Catalogue.ALERTS))
                .extracting(Alert::getRule)
                .containsExactly(rule);
    }

    @Test
    void takesOneConfirmedCaseForNoEvidence() {
        assertThat(series(8, BlameTest::wave, week -> week == 3 ? 1 : 0).rows(Catalogue.ALERTS))
                .extracting(Alert::getRule)
                .containsExactly(AlertRule.UNEXPLAINED_EXCESS);
    }

    @Test
    void catchesASecondWaveOnTheHeelsOfTheFirst() {
        IntToLongFunction excess = week -> 3 * wave(week) + wave(week - 12);
        assertThat(series(20, excess, week -> excess.applyAsLong(week) / 5).rows(Catalogue.ALERTS))
                .extracting(Alert::getRule, Alert::getStart)
                .containsExactly(
                        tuple(AlertRule.SARI_UNDER_REPORTING, "2022-W01"),
                        tuple(AlertRule.SARI_UNDER_REPORTING, "2022-W13"));
    }

    @Test
    void clearsThePathogenOfAnInfluenzaWaveThatFollowsItsOwn() {
        BatchAnalysis batch = series(
                17, week -> wave(week) + 2 * wave(week - 9) + (week == 8 ? 100 : 0), week -> 10 + wave(week) / 4);
        assertThat(batch.rows(Catalogue.ALERTS))
                .extracting(Alert::getRule, Alert::getStart, Alert::getEnd)
                .containsExactly(
                        tuple(AlertRule.SARI_UNDER_REPORTING, "2022-W01", "2022-W09"),
                        tuple(AlertRule.UNEXPLAINED_EXCESS, "2022-W10", "2022-W17"));
    }

    @Test
    void doesNotLetAFewConfirmedWeeksCoverAnExcessThatWentOnWithoutThem() {
        assertThat(series(8, BlameTest::wave, week -> week < 1 ? 500 : -1).rows(Catalogue.ALERTS))
                .extracting(Alert::getRule, alert -> alert.getSummary().contains("weeks without a confirmed count"))
                .containsExactly(tuple(AlertRule.UNEXPLAINED_EXCESS, true));
    }

    @Test
    void doesNotBlameAPathogenForRisingAsItDoesEveryYear() {
        assertThat(series(8, BlameTest::wave, week -> Math.floorMod(week, 52) < 10 ? 200 : 20)
                        .rows(Catalogue.ALERTS))
                .extracting(Alert::getRule)
                .containsExactly(AlertRule.UNEXPLAINED_EXCESS);
    }
}
