package io.undercount.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.undercount.Fixtures;
import io.undercount.avro.LoadState;
import io.undercount.avro.SariReport;
import io.undercount.avro.SariWeek;
import io.undercount.avro.Undercount;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.EpiWeek;
import io.undercount.schemas.WeekCalendar;
import io.undercount.settings.Settings;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Work follows what changed, and the results are those of an analysis from nothing. {@code -Dincremental.seeds} tries more. */
class IncrementalTest {
    private static final int STEPS = 30;

    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("incremental.seeds", 10));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void equalsAnalyzeAfterAnyAppendRevisionUndoOrLostCheckpoint(int seed) {
        Random random = new Random(new SplittableRandom(seed).nextLong());
        SimulatedAgency agency = new SimulatedAgency(random);
        Settings settings = agency.settings();
        List<Object> history = agency.history();
        Map<String, List<Object>> loads = new LinkedHashMap<>();
        try (DrivenService service = new DrivenService(settings)) {
            service.send(history).settle();
            for (int step = 0; step < STEPS; step++) {
                int choice = random.nextInt(20);
                if (choice < 3 && !loads.isEmpty()) {
                    String load = List.copyOf(loads.keySet())
                            .get(random.nextBoolean() ? loads.size() - 1 : random.nextInt(loads.size()));
                    service.record(load, LoadState.UNDONE, loads.remove(load).size());
                } else if (choice == 3) {
                    service.loseCheckpoints(List.of(
                                    "",
                                    "REGION/North/",
                                    "REGION/Town 1/",
                                    "REGION/Land/",
                                    "TOTALS/North/",
                                    "SIBLINGS/",
                                    "TOTALS/Town 1/")
                            .get(random.nextInt(7)));
                } else {
                    List<Object> reports = agency.more();
                    loads.put("load" + step, reports);
                    service.send("load" + step, reports).record("load" + step, LoadState.LOADED, reports.size());
                }
                // Sometimes several changes are analysed at once.
                if (random.nextInt(4) > 0 || step == STEPS - 1) {
                    OneRuleTest.assertEqual(
                            service.settle(),
                            settings,
                            Stream.concat(
                                            history.stream(),
                                            loads.values().stream().flatMap(List::stream))
                                    .toList());
                }
            }
        }
    }

    @Test
    void revisesEarlierSharesWhenASeriesOfSitesFirstGivesItsCoverage() {
        List<Object> history = IntStream.range(0, 120)
                .<Object>mapToObj(week -> ofSites(week, week == 30 ? 5 : 10))
                .toList();
        SariReport withCoverage = ofSites(120, 10);
        withCoverage.setCoverage(1.0);
        try (DrivenService service = new DrivenService(Fixtures.settings())) {
            assertThat(silentIn(service.send(history).settle())).isCloseTo(50, within(0.1));
            service.send(List.of(withCoverage)).settle();
            assertThat(silentIn(service)).isZero();
            OneRuleTest.assertEqual(service, Fixtures.settings(), history, List.of(withCoverage));
        }
    }

    @Test
    void sumsAParentOneOfWhoseChildrenHasNeverHadASiteReport() {
        SariReport nobody = ofSites(0, 0);
        nobody.setRegion("Empty");
        List<Object> reports = List.of(ofSites(0, 10), nobody);
        try (DrivenService service = new DrivenService(Fixtures.settings())) {
            assertThat(service.send(reports).settle().rows(Catalogue.SARI_WEEKS))
                    .filteredOn(row -> row.getRegion().equals("North"))
                    .extracting(SariWeek::getTotal, SariWeek::getChildrenMissing)
                    .containsExactly(tuple(100L, 1));
            OneRuleTest.assertEqual(service, Fixtures.settings(), reports);
        }
    }

    /** Each site has ten patients. */
    private static SariReport ofSites(int week, long sites) {
        SariReport report =
                Fixtures.week("Town", WeekCalendar.EPI.plusWeeks(new EpiWeek(2015, 1), week), 10 * sites, 0);
        report.setSites(sites);
        report.setParent("North");
        return report;
    }

    private static double silentIn(DrivenService service) {
        return service.rows(Catalogue.UNDERCOUNTS).stream()
                .filter(row -> row.getRegion().equals("Town") && row.getPathogen() == null)
                .mapToDouble(Undercount::getSilent)
                .sum();
    }
}
