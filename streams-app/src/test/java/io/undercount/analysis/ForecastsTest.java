package io.undercount.analysis;

import static io.undercount.Fixtures.analysed;
import static io.undercount.Fixtures.counts;
import static io.undercount.Fixtures.settings;
import static io.undercount.Fixtures.weeks;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.undercount.avro.Forecast;
import io.undercount.avro.SariReport;
import io.undercount.output.Rows;
import io.undercount.output.internal.Hubverse;
import io.undercount.output.internal.SmallCounts;
import io.undercount.schemas.Catalogue;
import io.undercount.text.internal.Language;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.apache.commons.statistics.distribution.PoissonDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ForecastsTest {
    private final UniformRandomProvider random = RandomSource.XO_SHI_RO_256_PP.create(1L);

    private long poisson(double mean) {
        return PoissonDistribution.of(mean).createSampler(random).sample();
    }

    private static List<SariReport> series(String region, long... counts) {
        return weeks(region, "2012-W01", -1, counts);
    }

    private static List<Forecast> forecasts(List<?>... reports) {
        return analysed(settings(), reports).rows(Catalogue.FORECASTS);
    }

    private static Forecast at(List<Forecast> rows, int horizon) {
        return rows.stream()
                .filter(row -> row.getHorizon() == horizon)
                .findFirst()
                .orElseThrow();
    }

    private static long median(Forecast row) {
        return row.getQuantiles().get("0.5");
    }

    @ParameterizedTest
    @CsvSource({"2, 6", "2, 150", "40, 10"})
    void holdsPoissonCountsWithoutBeingWide(double mean, int weeks) {
        PoissonDistribution truth = PoissonDistribution.of(mean);
        List<Forecast> rows = forecasts(IntStream.range(0, 60)
                .boxed()
                .flatMap(region -> series("R" + region, counts(weeks, week -> poisson(mean))).stream())
                .toList());
        List<Map<String, Long>> next = rows.stream()
                .filter(row -> row.getHorizon() == 1 && row.getPathogen() == null && row.getQuantiles() != null)
                .map(Forecast::getQuantiles)
                .toList();

        assertThat(next)
                .hasSizeGreaterThan(45)
                .allSatisfy(quantiles -> assertThat(List.copyOf(quantiles.values()))
                        .hasSize(23)
                        .isSorted()
                        .allMatch(count -> count >= 0));
        assertThat(next.stream()
                        .mapToDouble(one -> truth.probability(
                                one.get("0.025").intValue() - 1,
                                one.get("0.975").intValue()))
                        .average()
                        .orElseThrow())
                .isGreaterThan(0.93);
        assertThat(next.stream().mapToLong(one -> one.get("0.975")).average().orElseThrow())
                .isLessThan(2 * truth.inverseCumulativeProbability(0.975));
    }

    @Test
    void callsASeriesOfZerosNeitherRisingNorFalling() {
        Forecast next = at(forecasts(series("A", new long[120])), 1);

        assertThat(median(next)).isZero();
        assertThat(next.getQuantiles().get("0.975")).isBetween(1L, 4L);
        assertThat(next.getPRising()).isBetween(0.25, 0.75);
    }

    @Test
    void followsAnOutbreakFromAFewCases() {
        Forecast next = at(forecasts(series("A", 1, 0, 2, 1, 1, 3, 8, 20, 45)), 1);

        assertThat(median(next)).isGreaterThan(45);
        assertThat(next.getPRising()).isGreaterThan(0.9);
    }

    @Test
    void expectsNoEndToAnOutbreakThatQuietYearsHaveNotShown() {
        Forecast next = at(
                forecasts(series(
                        "A",
                        counts(300, week -> poisson(200 + 60 * Math.sin(week / 8.3) + 30 * Math.max(0, week - 291))))),
                1);
        double truth = 200 + 60 * Math.sin(300 / 8.3) + 30 * 9;

        assertThat((double) median(next)).isCloseTo(truth, within(0.15 * truth));
        assertThat(next.getPRising()).as("not falling").isGreaterThan(0.25);
    }

    @Test
    void saysWhyThreeWeeksAreTooFew() {
        assertThat(at(forecasts(series("A", 5, 6, 7)), 1))
                .extracting(Forecast::getQuantiles, Forecast::getReason)
                .containsExactly(null, "a forecast needs 4 complete weeks");
    }

    @Test
    void takesNoLateWeeksForAFall() {
        List<Forecast> rows =
                forecasts(series("A", counts(150, week -> week == 149 ? 200 : week == 148 ? 600 : poisson(1000))));

        assertThat(at(rows, 0).getQuantiles().get("0.01")).isEqualTo(200);
        assertThat(median(at(rows, 1))).isBetween(800L, 1200L);
        assertThat(at(rows, 1).getPRising()).isNull();
        assertThat(at(rows, 1).getReason()).contains("incomplete");
    }

    @Test
    void learnsTheSeasonFromItsSiblings() {
        IntToDoubleFunction mean = week -> 200 + 800 * Math.exp(-Math.pow((week % (365.2425 / 7) - 30) / 4, 2) / 2);
        int last = 282;
        List<SariReport> young = series("Young", counts(last + 1, week -> poisson(mean.applyAsDouble(week))))
                .subList(last - 20, last + 1);
        List<SariReport> all = Stream.concat(
                        young.stream(),
                        IntStream.range(0, 5)
                                .boxed()
                                .flatMap(town ->
                                        series("Z" + town, counts(last + 1, week -> poisson(mean.applyAsDouble(week))))
                                                .stream()))
                .map(report -> SariReport.newBuilder(report).setParent("ZZ").build())
                .toList();
        ToDoubleFunction<List<SariReport>> error =
                reports -> Math.abs(median(at(forecasts(reports), 4)) - mean.applyAsDouble(last + 4));

        assertThat(error.applyAsDouble(all)).isLessThan(0.6 * error.applyAsDouble(young));
    }

    @Test
    void expectsTheDipThatTheTurnOfTheYearHasAlwaysHad() {
        List<SariReport> reports = series("A", counts(364, week -> poisson(1000)));
        reports.stream()
                .filter(report -> report.getEpiWeek() == 52)
                .forEach(report -> report.setTotal(report.getTotal() * 85 / 100));
        List<Forecast> rows = forecasts(reports);

        assertThat(at(rows, 1).getWeek()).isEqualTo("2018-W52");
        assertThat(median(at(rows, 1))).isLessThan(950);
        assertThat(median(at(rows, 3))).isBetween(950L, 1050L);
    }

    @Test
    void keepsAgeGroupsAndPathogensWithinTheirTotal() {
        List<SariReport> reports = new ArrayList<>();
        Map.<String, IntToLongFunction>of(
                        "0-64",
                        week -> poisson(900),
                        "65+",
                        week -> poisson(20 * Math.pow(1.5, Math.max(0, week - 52))))
                .entrySet()
                .stream()
                .sorted(Map.Entry.comparingByKey())
                .forEach(group -> weeks("A", "2012-W01", 0.98, counts(60, group.getValue()))
                        .forEach(report -> reports.add(SariReport.newBuilder(report)
                                .setAgeGroup(group.getKey())
                                .build())));
        List<Forecast> rows =
                forecasts(reports).stream().filter(row -> row.getHorizon() == 4).toList();
        Forecast total = rows.get(0);

        assertThat(rows)
                .hasSize(6)
                .allSatisfy(row -> row.getQuantiles()
                        .forEach((level, count) -> assertThat(count)
                                .isLessThanOrEqualTo(total.getQuantiles().get(level))));
        assertThat(rows.stream()
                        .filter(row -> row.getAgeGroup() != null && row.getPathogen() == null)
                        .mapToDouble(ForecastsTest::median)
                        .sum())
                .isCloseTo(median(total), within(0.02 * median(total)));
    }

    @Test
    void saysWhenItHasLatelyDoneWorseThanAFlatCount() {
        // The wave of every other year does not come.
        Forecast far = at(
                forecasts(series(
                        "A",
                        counts(
                                297,
                                week -> poisson(500
                                        + (week > 260
                                                ? 0
                                                : 2000
                                                        * Math.exp(-Math.pow((week % (365.2425 / 7) - 30) / 4, 2)
                                                                / 2)))))),
                4);

        assertThat(far.getRecentError()).isGreaterThan(1.2);
        assertThat(far.getReason()).contains("worse than a count that stays flat");
    }

    /** The columns and the dates are those of the hubverse's guide to model output, with FluSight's task ids. */
    @Test
    void writesAHubsFileAndLeavesOutHiddenCounts() {
        List<JsonNode> rows =
                forecasts(series("North", counts(10, week -> 500)), series("South", counts(10, week -> 3))).stream()
                        .map(row -> new SmallCounts(5).shown(Rows.of(row), Language.EN))
                        .toList();
        StringWriter out = new StringWriter();
        Hubverse file = new Hubverse(
                rows,
                settings("hubverse.target=wk inc flu hosp", "hubverse.location.North=01", "hubverse.horizons=0:3"));
        file.write(out);

        assertThat(out.toString().lines())
                .hasSize(1 + 4 * 23)
                .contains(
                        "reference_date,target,horizon,target_end_date,location,output_type,output_type_id,value",
                        "2012-03-17,wk inc flu hosp,0,2012-03-17,01,quantile,0.5,500",
                        "2012-03-17,wk inc flu hosp,3,2012-04-07,01,quantile,0.5,500");
        assertThat(file.leftOut()).isEqualTo(4);
        assertThat(rows)
                .filteredOn(row -> row.path("region").asText().equals("South"))
                .allMatch(row -> !row.hasNonNull("quantiles") && !row.hasNonNull("p_rising"));
    }
}
