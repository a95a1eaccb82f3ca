package io.undercount.topology;

import io.undercount.avro.LoadState;
import io.undercount.settings.Settings;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
}
