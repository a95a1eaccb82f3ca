package io.undercount.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.undercount.Fixtures;
import io.undercount.analysis.internal.totals.Periods;
import io.undercount.analysis.internal.totals.UndercountRows;
import io.undercount.avro.AlertRule;
import io.undercount.avro.DailyReport;
import io.undercount.avro.DateBasis;
import io.undercount.avro.Measure;
import io.undercount.avro.Outcome;
import io.undercount.avro.SariReport;
import io.undercount.avro.Signal;
import io.undercount.avro.SignalReport;
import io.undercount.avro.Undercount;
import io.undercount.epi.stats.Draws;
import io.undercount.epi.stats.Seeds;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.EpiWeek;
import io.undercount.schemas.Report;
import io.undercount.schemas.WeekCalendar;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An epidemic of two years in which a third of infections is reported at first and a tenth later, and the fatality falls fourfold. */
class InfectionsTest {
    private static final LocalDate START = LocalDate.of(2021, 1, 1);
    private static final int DAYS = 730;
    private static final int TESTING_CUT = 450;
    private static final long PEOPLE = 20_000_000;

    private final UniformRandomProvider random = Seeds.random("infections");
    private final List<Report> reports = new ArrayList<>();

    private static double infections(int day) {
        return day < 0 ? 0 : 4000 * Math.min(1, Math.exp((day - 70) / 10.0)) * Math.exp(Math.sin(day / 30.0));
    }

    private static double sum(int from, int to) {
        return IntStream.rangeClosed(from, to)
                .mapToDouble(InfectionsTest::infections)
                .sum();
    }

    /** Cases come a week after infection, and deaths two weeks after that. */
    private void daily(boolean cut) {
        for (int day = 0; day < DAYS; day++) {
            double fatality = 0.008 * Math.pow(0.25, Math.max(0, Math.min(1, (day - 150) / 200.0)));
            reports.add(new Report(
                    Catalogue.CASES,
                    DailyReport.newBuilder()
                            .setRegion("A")
                            .setDate(START.plusDays(day))
                            .setDateBasis(DateBasis.diagnosis)
                            .setNewCases((long) Draws.poisson(
                                    infections(day - 7) * (cut && day >= TESTING_CUT ? 0.1 : 1.0 / 3), random))
                            .setNewDeaths((long) Draws.poisson(fatality * sum(day - 27, day - 13) / 15, random))
                            .build()));
        }
    }

    /** Each of the infected is positive for nine days, from the fifth on. */
    private void signal(Signal signal, int every, double factor) {
        for (int day = 80; day < DAYS; day += every) {
            double value = factor
                    * (signal == Signal.seroprevalence ? sum(0, day - 14) : sum(day - 13, day - 5))
                    / PEOPLE
                    * random.nextDouble(0.85, 1.18);
            reports.add(new Report(
                    Catalogue.SIGNALS,
                    SignalReport.newBuilder()
                            .setRegion("A")
                            .setDate(START.plusDays(day))
                            .setSignal(signal)
                            .setValue(value)
                            .setPopulation(PEOPLE)
                            .build()));
        }
    }

    private BatchAnalysis batch(String... settings) {
        BatchAnalysis batch = new BatchAnalysis(new Analysis(Fixtures.settings(settings)), LocalDate.EPOCH);
        reports.forEach(batch::add);
        return batch;
    }

    private List<Undercount> quarters(String... settings) {
        return UndercountRows.regrouped(
                        batch(settings).rows(Catalogue.UNDERCOUNTS),
                        Periods.of(
                                "quarter",
                                START.plusMonths(3),
                                START.plusMonths(21).minusDays(1)))
                .stream()
                .filter(row -> row.getOutcome() == Outcome.infections)
                .toList();
    }

    private static double truthOf(Undercount row) {
        return sum(
                (int) ChronoUnit.DAYS.between(START, row.getFrom()), (int) ChronoUnit.DAYS.between(START, row.getTo()));
    }

    @ParameterizedTest
    @CsvSource({"prevalence, 7, true, 12", "prevalence, 7, false, 12", "seroprevalence, 30, true, 45"})
    void needsNoFatalityBesideASurvey(Signal signal, int every, boolean withCounts, int percent) {
        if (withCounts) {
            daily(true);
        }
        signal(signal, every, 1);
        assertThat(quarters()).hasSize(6).allSatisfy(row -> {
            assertThat(row.getEstimated()).as(row.getPeriod()).isCloseTo(truthOf(row), withinPercentage(percent));
            assertThat(truthOf(row)).isBetween(row.getEstimatedLow(), row.getEstimatedHigh());
            assertThat(row.getMethods()).contains(signal.name());
        });
    }

    @Test
    void givesOnlyTheSharesChangesFromWastewater() {
        daily(true);
        signal(Signal.wastewater, 7, 1e9);
        List<Undercount> rows = quarters();
        assertThat(rows)
                .allMatch(row -> row.getEstimated() == null && row.getReason().contains("takes a survey"));
        assertThat(rows.get(5).getRelativeShare() / rows.get(0).getRelativeShare())
                .isCloseTo(0.3, withinPercentage(25));
    }

    @ParameterizedTest
    @CsvSource({"wastewater, true", "wastewater, false", "prevalence, true", "prevalence, false"})
    void raisesAnAlertOnlyIfCasesFallAgainstASignal(Signal signal, boolean cut) {
        daily(cut);
        signal(signal, 7, 1);
        assertThat(batch().rows(Catalogue.ALERTS))
                .filteredOn(alert -> alert.getRule() == AlertRule.LOW_ASCERTAINMENT)
                .hasSize(cut ? 1 : 0)
                .allSatisfy(alert -> assertThat(LocalDate.parse(alert.getStart()))
                        .isBetween(START.plusDays(TESTING_CUT), START.plusDays(TESTING_CUT + 35)));
    }

    @Test
    void widensTheIntervalAndSaysSoWhenSignalsDisagree() {
        daily(false);
        signal(Signal.prevalence, 7, 1);
        Undercount alone = quarters().get(2);
        signal(Signal.seroprevalence, 30, 2.5);
        Undercount disputed = quarters().get(2);
        assertThat(alone.getReason()).isNull();
        assertThat(disputed.getReason()).contains("disagree");
        assertThat(disputed.getEstimatedHigh() / disputed.getEstimatedLow())
                .isGreaterThan(alone.getEstimatedHigh() / alone.getEstimatedLow());
    }

    @Test
    void saysWhenTheShareIsCapped() {
        daily(false);
        Undercount row = quarters("ascertainment.fatality=0.08").get(0);
        assertThat(row.getReason()).contains("capped");
        assertThat(row.getShareReported()).isBetween(0.85, 1.0);
        assertThat(row.getEstimatedHigh()).isGreaterThan(2 * row.getReported());
    }

    @Test
    void addsTheUnconfirmedDeathsOfTheWeeklySeries() {
        daily(false);
        Map<EpiWeek, Long> confirmed = new HashMap<>();
        reports.stream()
                .map(report -> (DailyReport) report.value())
                .forEach(day -> confirmed.merge(WeekCalendar.EPI.weekOf(day.getDate()), day.getNewDeaths(), Long::sum));
        double before = quarters("ascertainment.fatality=0.008").get(0).getEstimated();
        for (int week = -160; week < 40; week++) {
            EpiWeek label = WeekCalendar.EPI.weekOf(START.plusWeeks(week));
            long deaths = confirmed.getOrDefault(label, 0L);
            SariReport report = Fixtures.week("A", label, 500 + 2 * deaths, deaths);
            report.setMeasure(Measure.deaths);
            reports.add(new Report(Catalogue.SARI, report));
        }
        Undercount corrected = quarters("ascertainment.fatality=0.008").get(0);
        assertThat(corrected.getEstimated()).isCloseTo(2 * before, withinPercentage(20));
        assertThat(corrected.getMethods()).contains("excess_deaths");
    }
}
