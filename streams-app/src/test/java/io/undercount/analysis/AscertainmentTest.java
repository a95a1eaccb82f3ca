package io.undercount.analysis;

import static io.undercount.Fixtures.analysed;
import static io.undercount.Fixtures.settings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.undercount.Fixtures;
import io.undercount.avro.Alert;
import io.undercount.avro.AlertRule;
import io.undercount.avro.Ascertainment;
import io.undercount.avro.DailyReport;
import io.undercount.avro.DateBasis;
import io.undercount.epi.stats.Draws;
import io.undercount.epi.stats.Seeds;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Report;
import io.undercount.settings.Settings;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.statistics.distribution.ContinuousDistribution;
import org.apache.commons.statistics.distribution.LogNormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Simulated waves, in which one infection in a hundred ends in death. Each death is drawn with its own delay. */
class AscertainmentTest {
    private static final int DAYS = 420;
    private static final int CHANGE = 280;

    private static List<Report> epidemic(int seed, double size, IntToDoubleFunction share) {
        UniformRandomProvider random = Seeds.random("ascertainment " + seed);
        ContinuousDistribution.Sampler delay =
                LogNormalDistribution.of(2.577, 0.44).createSampler(random);
        double phase = random.nextDouble(7);
        long[] cases = new long[DAYS];
        long[] deaths = new long[2 * DAYS];
        for (int day = 0; day < DAYS; day++) {
            int infections =
                    Draws.poisson(size * Math.min(1, day / 30.0) * Math.exp(Math.sin(phase + day / 25.0)), random);
            cases[day] = Draws.binomial(infections, share.applyAsDouble(day), random);
            for (int death = Draws.binomial(infections, 0.01, random); death > 0; death--) {
                deaths[day + (int) Math.round(delay.sample())]++;
            }
        }
        List<Report> reports = Fixtures.days(Catalogue.CASES, "A", "2021-01-03", cases);
        for (int day = 0; day < DAYS; day++) {
            DailyReport report = (DailyReport) reports.get(day).value();
            report.setNewDeaths(deaths[day]);
            report.setDateBasis(DateBasis.onset);
            report.setParent(null);
        }
        return reports;
    }

    private static List<Alert> alerts(List<Report> reports, String... settings) {
        return Fixtures.alerts(analysed(settings(settings), reports), AlertRule.LOW_ASCERTAINMENT);
    }

    @ParameterizedTest
    @CsvSource({"300, 38", "1000, 40", "5000, 40"})
    void alertsOnAHalvingOfTestsAndNotOnSteadyOnes(double size, int leastFound) {
        int found = 0;
        for (int seed = 0; seed < 40; seed++) {
            assertThat(alerts(epidemic(seed, size, day -> 0.4), "ascertainment.fatality=0.01"))
                    .isEmpty();
            List<Alert> alerts =
                    alerts(epidemic(seed, size, day -> day < CHANGE ? 0.4 : 0.2), "ascertainment.fatality=0.01");
            assertThat(alerts)
                    .hasSizeLessThan(2)
                    .allMatch(alert -> alert.getStart().compareTo("2021-10-10") > 0);
            found += alerts.size();
        }
        assertThat(found).isGreaterThanOrEqualTo(leastFound);
    }

    @ParameterizedTest
    @CsvSource({"0.0001", "0.5"})
    void isNotMovedByAWrongFatality(String fatality) {
        assertThat(alerts(epidemic(1, 1000, day -> 0.4), "ascertainment.fatality=" + fatality))
                .isEmpty();
        assertThat(alerts(epidemic(1, 1000, day -> day < CHANGE ? 0.4 : 0.2), "ascertainment.fatality=" + fatality))
                .hasSize(1);
    }

    @Test
    void takesABacklogOfDeathsForNoFall() {
        List<Report> reports = epidemic(2, 5000, day -> 0.4);
        ((DailyReport) reports.get(CHANGE).value()).setNewDeaths(30_000L);
        assertThat(alerts(reports, "ascertainment.fatality=0.01")).isEmpty();
    }

    @Test
    void holdsTheTruthAsOftenAsItSaysWhenTheFatalityIsKnown() {
        Settings known = settings("ascertainment.fatality=0.01", "ascertainment.fatality-range=0.01:0.01");
        int held = 0;
        int rows = 0;
        for (int seed = 0; seed < 100; seed++) {
            List<Ascertainment> all =
                    analysed(known, epidemic(seed, 300, day -> 0.2)).rows(Catalogue.ASCERTAINMENT);
            for (int week = 11; week < all.size(); week += 8, rows++) {
                held += all.get(week).getRecentLow() <= 0.2
                                && 0.2 <= all.get(week).getRecentHigh()
                        ? 1
                        : 0;
            }
        }
        assertThat((double) held / rows).isBetween(0.93, 0.98);
    }

    @Test
    void isOffWithoutAFatalityAndSaysWhenItLacksDeaths() {
        assertThat(analysed(settings(), epidemic(1, 300, day -> 0.4)).rows(Catalogue.ASCERTAINMENT))
                .isEmpty();
        assertThat(analysed(
                                settings("ascertainment.fatality=0.01"),
                                Fixtures.days(Catalogue.CASES, "A", "2021-01-03", 5, 6))
                        .rows(Catalogue.ASCERTAINMENT))
                .extracting(Ascertainment::getAscertainment, Ascertainment::getReason)
                .containsOnly(tuple(null, "the daily feed has no new_deaths"));
    }

    @Test
    void findsTheSameInfectionsWhenHalfTheSitesFallSilent() {
        List<Report> halved = epidemic(1, 50_000, day -> day < CHANGE ? 0.2 : 0.6);
        Ascertainment all = lastRow(halved);
        for (int day = 0; day < DAYS; day++) {
            DailyReport report = (DailyReport) halved.get(day).value();
            double coverage = day < CHANGE ? 1 : 0.5;
            report.setCoverage(coverage);
            report.setNewCases(Math.round(coverage * report.getNewCases()));
            report.setNewDeaths(Math.round(coverage * report.getNewDeaths()));
        }
        Ascertainment half = lastRow(halved);

        assertThat(half.getInfections()).isCloseTo(all.getInfections(), withinPercentage(1));
        assertThat(half.getRecent()).isCloseTo(all.getRecent() / 2, withinPercentage(1));
    }

    private static Ascertainment lastRow(List<Report> reports) {
        List<Ascertainment> rows =
                analysed(settings("ascertainment.fatality=0.01"), reports).rows(Catalogue.ASCERTAINMENT);
        return rows.get(rows.size() - 1);
    }
}
