package io.undercount.topology;

import static io.undercount.Fixtures.flatYears;
import static io.undercount.Fixtures.reportedOn;
import static io.undercount.Fixtures.settings;
import static io.undercount.Fixtures.weeks;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.undercount.Fixtures;
import io.undercount.analysis.ledger.Subject;
import io.undercount.avro.Alert;
import io.undercount.avro.AlertRule;
import io.undercount.avro.AlertState;
import io.undercount.avro.LoadState;
import io.undercount.avro.SariReport;
import io.undercount.schemas.Catalogue;
import io.undercount.settings.Settings;
import io.undercount.topology.internal.store.LoadStore;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

/** A load takes effect whole or not at all, and an undo leaves what there would have been without it. */
class LoadsTest {
    private static final List<SariReport> OUTBREAK =
            reportedOn("2020-04-20", weeks("A", "2020-W11", 0.25, 200, 240, 280, 320, 360, 400));

    @Property(tries = 8, seed = "2026", shrinking = ShrinkingMode.OFF)
    void resultsEqualAnalyzeOfWhatStands(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        Settings settings = settings("region.alias.Old A=A");
        Map<String, List<Object>> standing = new LinkedHashMap<>();
        List<Object> direct = new ArrayList<>();
        try (DrivenService service = new DrivenService(settings)) {
            for (int step = 0; step < 14; step++) {
                List<Object> reports = someReports(random);
                String load = "load-" + step;
                switch (random.nextInt(7)) {
                    case 0 -> {
                        service.send(reports);
                        direct.addAll(reports);
                    }
                    case 1 ->
                        service.send(load, reports)
                                .record(
                                        load,
                                        random.nextBoolean() ? LoadState.SENDING : LoadState.EXPIRED,
                                        reports.size());
                    case 2, 3 ->
                        standing.keySet().stream()
                                .skip(random.nextInt(standing.size() + 1))
                                .findFirst()
                                .ifPresent(undone -> service.record(
                                        undone,
                                        LoadState.UNDONE,
                                        standing.remove(undone).size()));
                    default -> {
                        sendInAnyOrder(service, load, reports, random);
                        standing.put(load, reports);
                    }
                }
                mayRestart(service, random);
                if (step == 13 || random.nextInt(4) == 0) {
                    OneRuleTest.assertEqual(
                            service.settle(),
                            settings,
                            direct,
                            standing.values().stream().flatMap(List::stream).toList());
                }
            }
        }
    }

    /** The record of a load is on another topic, so it can overtake any of the reports. */
    private static void sendInAnyOrder(DrivenService service, String load, List<Object> reports, Random random)
            throws IOException {
        int cut = random.nextInt(reports.size() + 1);
        service.send(load, reports.subList(0, cut));
        mayRestart(service, random);
        service.record(load, LoadState.LOADED, reports.size());
        mayRestart(service, random);
        service.send(load, reports.subList(cut, reports.size()));
    }

    private static void mayRestart(DrivenService service, Random random) throws IOException {
        service.pass(Duration.ofMillis(random.nextInt(3) * 60));
        if (random.nextInt(8) == 0) {
            service.restart();
        }
    }

    /** Loads overlap, and often repeat one another's values. */
    private static List<Object> someReports(Random random) {
        String region = List.of("A", "Old A", "B").get(random.nextInt(3));
        List<Object> reports = new ArrayList<>(OneRuleTest.weekly(region, new Random(random.nextInt(3))));
        reports.removeIf(report -> random.nextInt(4) == 0);
        reports.addAll(Fixtures.days(
                Catalogue.CASES,
                region,
                "2020-03-0" + (1 + random.nextInt(9)),
                Fixtures.counts(20, day -> random.nextInt(3))));
        for (int i = 0; i < 150; i++) {
            reports.add(Fixtures.workerCase(
                    "case " + random.nextInt(200),
                    region,
                    "2020-03-1" + random.nextInt(10),
                    "2020-04-0" + (1 + random.nextInt(3))));
        }
        Collections.shuffle(reports, random);
        return reports;
    }

    @Example
    void analysesNothingOfALoadWhoseSenderStalls() {
        try (DrivenService service = new DrivenService(settings("sari.rupture=2020-W11"))) {
            service.send(flatYears("A", 100)).settle();
            int sent = service.count();
            service.send("slow", OUTBREAK.subList(0, 3))
                    .pass(Duration.ofMinutes(10))
                    .settle();
            assertThat(service.count()).isEqualTo(sent);

            service.send("other", flatYears("B", 5))
                    .record("other", LoadState.LOADED, 531)
                    .settle();
            assertThat(service.rows(Catalogue.SARI_WEEKS)).hasSize(2 * 531);

            service.send("slow", OUTBREAK.subList(3, 6))
                    .record("slow", LoadState.LOADED, 6)
                    .settle();
            service.record("slow", LoadState.UNDONE, 6).settle();
            assertThat(service.log(Catalogue.ALERTS))
                    .filteredOn(alert -> alert.getRule() == AlertRule.SARI_UNDER_REPORTING)
                    .extracting(Alert::getState, Alert::getEnd)
                    .containsExactly(tuple(AlertState.ACTIVE, "2020-W16"), tuple(AlertState.RETRACTED, "2020-W16"));
        }
    }

    @Example
    void dropsALoadThatHasExpiredEvenIfItsSenderWakes() {
        try (DrivenService service = new DrivenService(settings())) {
            service.send("late", OUTBREAK)
                    .settle()
                    .record("late", LoadState.EXPIRED, 6)
                    .record("late", LoadState.LOADED, 6)
                    .settle();

            assertThat(service.count()).isZero();
            assertThat(service.keys(LoadStore.NAME)).containsExactly("progress/late");
        }
    }

    @Example
    void erasesARegionForGood() {
        try (DrivenService service = new DrivenService(settings("sari.rupture=2020-W11"))) {
            service.send(flatYears("A", 100))
                    .send("one", OUTBREAK)
                    .record("one", LoadState.LOADED, 6)
                    .settle();
            service.erase(Subject.region("A"))
                    .settle()
                    .record("one", LoadState.UNDONE, 6)
                    .settle();

            assertThat(service.rows(Catalogue.SARI_WEEKS)).isEmpty();
            assertThat(service.rows(Catalogue.ALERTS))
                    .filteredOn(alert -> alert.getRule() != AlertRule.SILENT_FEED)
                    .extracting(Alert::getState, Alert::getSummary, Alert::getEvidence)
                    .containsOnly(tuple(AlertState.RETRACTED, "Its reports have been erased.", Map.of()));
            assertThat(Stream.of("reports", "loads", "contributions", "agenda", "sent-rows")
                            .flatMap(store -> service.keys(store).stream()))
                    .noneMatch(key -> key.contains("/A/"));
        }
    }
}
