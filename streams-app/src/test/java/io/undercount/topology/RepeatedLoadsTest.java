package io.undercount.topology;

import static org.assertj.core.api.Assertions.assertThat;

import io.undercount.Fixtures;
import io.undercount.analysis.Analysis;
import io.undercount.analysis.internal.Methods;
import io.undercount.analysis.internal.series.Observations;
import io.undercount.analysis.ledger.Chunk;
import io.undercount.api.internal.loads.Receipts;
import io.undercount.api.internal.loads.Repeats;
import io.undercount.avro.Load;
import io.undercount.avro.LoadState;
import io.undercount.avro.Measure;
import io.undercount.avro.SariReport;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Report;
import io.undercount.topology.internal.store.KeyValues;
import io.undercount.topology.internal.store.LoadChains;
import io.undercount.topology.internal.store.LoadStore;
import io.undercount.topology.internal.store.ReportStore;
import io.undercount.topology.internal.store.StoredReports;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A load sends only what differs from an earlier one, and the stores still hold what whole files would give. */
class RepeatedLoadsTest {
    private static final Instant START = Instant.parse("2021-06-01T00:00:00Z");
    private static final Methods METHODS = new Analysis(Fixtures.settings()).methods();

    private final List<Load> loads = new ArrayList<>();
    private final Map<String, List<Report>> files = new HashMap<>();
    private final List<Report> direct = new ArrayList<>();
    private final List<Consumer<DrivenService>> sent = new ArrayList<>();

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5, 6})
    void storesWhatWholeFilesWouldInAnyOrderOfArrival(long seed) throws IOException {
        Random random = new Random(seed);
        List<Long> counts = new ArrayList<>(Collections.nCopies(12, 5L));
        try (DrivenService service = new DrivenService(Fixtures.settings())) {
            for (int step = 0; step < 24; step++) {
                switch (random.nextInt(8)) {
                    case 0 -> {
                        // It is dated between earlier loads, so it counts only if no later one has repeated the week.
                        Report report = report(random.nextInt(12), 9, START.plusSeconds(random.nextInt(10 * step + 1)));
                        direct.add(report);
                        send(service, each -> each.send(List.of(report.value())));
                    }
                    case 1, 2 ->
                        loads.stream()
                                .skip(random.nextInt(loads.size() + 1))
                                .findFirst()
                                .ifPresent(load -> {
                                    load.setState(LoadState.UNDONE);
                                    service.record(load);
                                });
                    default -> load(service, revised(counts, random), START.plusSeconds(10L * step), random);
                }
                if (random.nextInt(12) == 0) {
                    service.restart();
                }
                assertStored(service.settle());
            }
        }
        assertThat(loads).filteredOn(load -> load.getRepeatedRows() > 0).hasSizeGreaterThan(4);

        try (DrivenService replay = new DrivenService(Fixtures.settings())) {
            Collections.shuffle(sent, random);
            sent.forEach(step -> step.accept(replay.pass(Duration.ofMillis(random.nextInt(2) * 120))));
            assertStored(replay.pass(Duration.ofSeconds(1)).settle());
        }
    }

    private static List<Long> revised(List<Long> counts, Random random) {
        counts.set(random.nextInt(counts.size()), 4L + random.nextInt(3));
        if (random.nextBoolean()) {
            counts.add(5L);
        }
        return random.nextInt(8) == 0 ? counts.subList(0, counts.size() - 2) : counts;
    }

    private static Report report(int row, long total, Instant time) {
        return new Report(
                Catalogue.SARI,
                SariReport.newBuilder()
                        .setRegion("R" + row % 2)
                        .setEpiYear(2019 + row / 2 % 2)
                        .setEpiWeek(1 + row / 4)
                        .setMeasure(Measure.cases)
                        .setTotal(total)
                        .setReportedAt(time)
                        .build());
    }

    private void load(DrivenService service, List<Long> counts, Instant time, Random random) {
        List<Report> file = IntStream.range(0, counts.size())
                .mapToObj(row -> report(row, counts.get(row), time))
                .toList();
        Load load = Load.newBuilder()
                .setLoadId(String.valueOf(time.getEpochSecond()))
                .setSource("")
                .setSha256("")
                .setAt(time)
                .setState(LoadState.LOADED)
                .build();
        StoredReports stored = storesOf(service);
        // A load that is sent at the same time as another does not know of it.
        Repeats repeats =
                new Repeats(stored, loads.subList(0, Math.max(0, loads.size() - (random.nextInt(5) == 0 ? 1 : 0))));
        new Receipts(stored, METHODS).fill(load, sink -> file.forEach(sink::accept), List.of(), change -> {}, repeats);
        file.stream()
                .filter(repeats.settle(load))
                .forEach(report -> send(service, each -> each.send(load.getLoadId(), List.of(report.value()))));
        send(service, each -> each.record(load));
        loads.add(load);
        files.put(load.getLoadId(), file);
    }

    private void send(DrivenService service, Consumer<DrivenService> step) {
        sent.add(step);
        step.accept(service);
    }

    private void assertStored(DrivenService service) {
        StoredReports stored = storesOf(service);
        Map<String, Chunk> expected = chunks(Stream.concat(
                direct.stream(),
                loads.stream()
                        .filter(load -> load.getState() == LoadState.LOADED)
                        .flatMap(load -> files.get(load.getLoadId()).stream())));
        assertThat(stored.chunks("REGION/")).containsExactlyInAnyOrderElementsOf(expected.keySet());
        expected.forEach(
                (key, chunk) -> assertThat(stored.unpacked(key).toBytes()).isEqualTo(chunk.toBytes()));

        LoadChains chains = stored.chains(loads);
        files.forEach((load, file) -> {
            Map<String, Chunk> own = chunks(file.stream());
            assertThat(chains.chunksOf(load)).isEqualTo(own.keySet());
            own.forEach((key, chunk) ->
                    assertThat(chains.reportsOf(load, key).toBytes()).isEqualTo(chunk.toBytes()));
        });
    }

    private static Map<String, Chunk> chunks(Stream<Report> reports) {
        Map<String, Chunk> chunks = new HashMap<>();
        reports.map(Observations::of)
                .forEach(report -> chunks.computeIfAbsent(report.subject().key() + report.chunk(), key -> new Chunk())
                        .add(report));
        return chunks;
    }

    private static StoredReports storesOf(DrivenService service) {
        return new StoredReports(copy(service, ReportStore.NAME), copy(service, LoadStore.NAME));
    }

    private static KeyValues copy(DrivenService service, String store) {
        SortedMap<String, byte[]> values = new TreeMap<>();
        service.keys(store).forEach(key -> values.put(key, service.store(store).get(key)));
        return new KeyValues() {
            @Override
            public byte[] record(String key) {
                return values.get(key);
            }

            @Override
            public void scan(String prefix, String after, BiPredicate<String, byte[]> visitor) {
                for (Map.Entry<String, byte[]> entry : values.entrySet()) {
                    if (entry.getKey().startsWith(prefix)
                            && entry.getKey().compareTo(after) > 0
                            && !visitor.test(entry.getKey(), entry.getValue())) {
                        return;
                    }
                }
            }
        };
    }
}
