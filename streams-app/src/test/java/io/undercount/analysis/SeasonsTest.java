package io.undercount.analysis;

import static io.undercount.Fixtures.analysed;
import static io.undercount.Fixtures.counts;
import static io.undercount.Fixtures.settings;
import static io.undercount.Fixtures.weeks;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.undercount.Fixtures;
import io.undercount.avro.Alert;
import io.undercount.avro.AlertRule;
import io.undercount.avro.AlertState;
import io.undercount.avro.Intensity;
import io.undercount.avro.SariReport;
import io.undercount.avro.SariWeek;
import io.undercount.avro.Season;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.EpiWeek;
import io.undercount.text.internal.Code;
import io.undercount.text.internal.Message;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.apache.commons.statistics.distribution.PoissonDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The seasons are simulated, so their peaks and sizes are known. The figures of R's mem are held on real data, by OutlookIT. */
class SeasonsTest {
    private static final double YEAR = 365.2425 / 7;

    /** From 2011 on, 100 a week and an epidemic each year, which peaks in one week at so many more. */
    private static long[] seasons(int peakWeek, double... heights) {
        UniformRandomProvider random = RandomSource.XO_SHI_RO_256_PP.create(1L);
        return counts(
                (int) (heights.length * YEAR),
                week -> poisson(
                        100
                                + IntStream.range(0, heights.length)
                                        .mapToDouble(year -> heights[year]
                                                * Math.exp(-Math.pow((week + 1 - year * YEAR - peakWeek) / 3.5, 2) / 2))
                                        .sum(),
                        random));
    }

    private static long poisson(double mean, UniformRandomProvider random) {
        return PoissonDistribution.of(mean).createSampler(random).sample();
    }

    private static List<SariReport> reports(long... counts) {
        return weeks("A", "2011-W01", -1, counts);
    }

    private static Season season(BatchAnalysis batch, String name) {
        return batch.rows(Catalogue.SEASONS).stream()
                .filter(row -> name.equals(row.getSeason()))
                .findFirst()
                .orElseThrow();
    }

    @ParameterizedTest
    @CsvSource({"6, 2017/18", "28, 2018"})
    void findsTheSeasonInEitherHemisphere(int peakWeek, String name) {
        BatchAnalysis batch = analysed(settings(), reports(seasons(peakWeek, 400, 500, 450, 550, 400, 500, 450, 1100)));
        Season last = season(batch, name);

        assertThat(EpiWeek.parse(last.getPeakWeek()).week()).isBetween(peakWeek - 1, peakWeek + 1);
        assertThat(last.getPeak()).isCloseTo(1200, within(100.0));
        assertThat(last.getIntensity()).isEqualTo(Intensity.very_high);
        assertThat(last.getEpidemicThreshold()).isBetween(110.0, 300.0);
        assertThat(List.of(last.getOnsetWeek(), last.getPeakWeek(), last.getEndWeek()))
                .isSorted()
                .doesNotHaveDuplicates();
        assertThat(batch.rows(Catalogue.SARI_WEEKS))
                .filteredOn(week -> week.getWeek().equals(last.getPeakWeek())
                        || week.getWeek().equals("2017-W" + (peakWeek + 20)))
                .extracting(SariWeek::getIntensity)
                .containsExactly(Intensity.baseline, Intensity.very_high);
    }

    @Test
    void leavesOutAPandemicThatItWasNotToldOf() {
        Season after = season(analysed(settings(), reports(seasons(28, 400, 500, 450, 5000, 400, 500, 450))), "2017");

        assertThat(after.getSeasonsUsed()).isEqualTo(5);
        assertThat(after.getVeryHighThreshold()).isLessThan(800);
        assertThat(after.getReason()).contains("pandemic");
    }

    @Test
    void leavesOutTheSeasonsBeforeALastingChangeOfLevel() {
        long[] counts = seasons(28, 400, 500, 450, 550, 400, 500, 450, 500, 450);
        Arrays.setAll(counts, week -> counts[week] * (week < 4 * YEAR ? 1 : 3));
        Season last = season(analysed(settings("sari.level-change=2015-W01"), reports(counts)), "2019");

        assertThat(last.getSeasonsUsed()).isEqualTo(4);
        assertThat(last.getMediumThreshold()).isGreaterThan(1200);
    }

    @Test
    void judgesASeasonByEarlierOnesAlone() {
        long[] all = seasons(28, 400, 500, 450, 550, 400, 900, 700);

        assertThat(season(analysed(settings(), reports(all)), "2015"))
                .isEqualTo(season(analysed(settings(), reports(Arrays.copyOf(all, 275))), "2015"));
    }

    @Test
    void saysWhyItHasNoThresholds() {
        UniformRandomProvider random = RandomSource.XO_SHI_RO_256_PP.create(2L);
        Function<long[], Season> last = counts -> analysed(settings(), reports(counts)).rows(Catalogue.SEASONS).stream()
                .filter(row -> row.getPathogen() == null)
                .reduce((one, next) -> next)
                .orElseThrow();

        assertThat(Stream.of(
                                counts(20, week -> 50),
                                seasons(28, 400, 500),
                                counts(400, week -> poisson(100 + week, random)),
                                counts(400, week -> poisson(0.5, random)))
                        .map(last))
                .allSatisfy(row -> assertThat(row.getIntensity()).isNull())
                .extracting(
                        row -> Message.parse(row.getReasonCode()).orElseThrow().code())
                .containsExactly(
                        Code.TOO_SHORT_FOR_SEASONS,
                        Code.TOO_FEW_SEASONS,
                        Code.NO_SEASON_SEEN,
                        Code.TOO_FEW_FOR_A_SEASON);
    }

    @Test
    void judgesTheCompleteCountWhenHalfTheSitesAreSilent() {
        List<SariReport> reports = reports(seasons(28, 400, 500, 450, 550, 400, 1100));
        for (SariReport report : reports) {
            boolean halved = report.getEpiYear() == 2016 && report.getEpiWeek() > 10;
            report.setSites(halved ? 20L : 40L);
            report.setSitesExpected(40L);
            report.setTotal(report.getTotal() / (halved ? 2 : 1));
        }
        Season last = season(analysed(settings(), reports), "2016");

        assertThat(last.getPeak()).isCloseTo(1200, within(100.0));
        assertThat(last.getIntensity()).isEqualTo(Intensity.very_high);
    }

    @Test
    void keepsItsAlertsForTheEpidemicAfterOneOddWeek() {
        long[] counts = seasons(28, 400, 500, 450, 550, 400, 700);
        counts[268] = 2000;
        BatchAnalysis batch = analysed(settings(), reports(counts));

        assertThat(season(batch, "2016").getOnsetWeek()).isBetween("2016-W19", "2016-W25");
        assertThat(season(batch, "2016").getPeak()).isLessThan(1000);
        assertThat(Fixtures.alerts(batch, AlertRule.SEASON_ONSET))
                .extracting(Alert::getStart)
                .contains(season(batch, "2016").getOnsetWeek());
    }

    @Test
    void tellsOfTheOnsetAndOfEachStepOnce() {
        long[] all = seasons(28, 400, 500, 450, 550, 400, 1100);
        Map<String, Set<Alert>> whileActive = new TreeMap<>();
        for (int weeks = 270; weeks <= 300; weeks++) {
            analysed(settings(), reports(Arrays.copyOf(all, weeks))).rows(Catalogue.ALERTS).stream()
                    .filter(alert ->
                            alert.getAlertId().matches("SEASON.*/2016/.*") && alert.getState() == AlertState.ACTIVE)
                    .forEach(alert -> whileActive
                            .computeIfAbsent(alert.getAlertId(), id -> new HashSet<>())
                            .add(alert));
        }

        assertThat(whileActive)
                .containsKeys("SEASON_ONSET/A/cases/all/2016/low", "SEASON_INTENSITY/A/cases/all/2016/very_high");
        assertThat(whileActive.values())
                .allSatisfy(messages -> assertThat(messages).hasSize(1));
        assertThat(Fixtures.alerts(analysed(settings(), reports(all)), AlertRule.SEASON_ONSET))
                .extracting(Alert::getState)
                .containsOnly(AlertState.RESOLVED);
    }
}
