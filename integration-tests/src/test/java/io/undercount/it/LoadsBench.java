package io.undercount.it;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.undercount.epi.stats.Samples;
import io.undercount.output.Rows;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Sends one file many times, each time with its last six weeks revised. */
final class LoadsBench {
    private static final int REVISED_WEEKS = 6;
    private static final int MEASURED = 5;

    private final Served service;
    private final List<Map<String, String>> rows;
    private final Set<String> revised;
    private final Random random = new Random(1);

    private LoadsBench(Served service, Path file) {
        this.service = service;
        rows = Scratch.table(file);
        revised = rows.stream()
                .map(LoadsBench::weekOf)
                .distinct()
                .sorted(Comparator.reverseOrder())
                .limit(REVISED_WEEKS)
                .collect(Collectors.toSet());
    }

    static ObjectNode measure(Path build, Path file, int loads) throws IOException {
        Map<String, String> usual = Map.of("JAVA_OPTS", "-Xmx1g", "UNDERCOUNT_TOPICS_PARTITIONS", "6");
        try (Served service = new Served(build, Scratch.folder(), usual, new Object[] {})) {
            LoadsBench bench = new LoadsBench(service, file);
            ObjectNode results = Rows.JSON.createObjectNode();
            int sent = 0;
            for (int after : new TreeSet<>(List.of(10, loads))) {
                for (; sent < after; sent++) {
                    bench.load();
                }
                results.set("after_" + after, bench.measureNext());
                sent += MEASURED;
                System.err.println(results);
            }
            return results;
        }
    }

    private static String weekOf(Map<String, String> row) {
        return "%s-%2s".formatted(row.get("epi_year"), row.get("epi_week"));
    }

    private void load() {
        String text = rows.stream()
                .map(row -> String.join(
                        ",",
                        row.get("region"),
                        row.get("epi_year"),
                        row.get("epi_week"),
                        row.get("measure"),
                        revised.contains(weekOf(row))
                                ? String.valueOf(
                                        Math.round(Long.parseLong(row.get("total")) * (1 + random.nextDouble() / 4)))
                                : row.get("total")))
                .collect(Collectors.joining("\n", "region,epi_year,epi_week,measure,total\n", "\n"));
        assertThat(service.request("POST", "/api/v1/feeds/sari", text).statusCode())
                .isEqualTo(200);
        service.request("POST", "/api/v1/sync", "");
    }

    /** Medians. The date is today, so that every revision counts. */
    private ObjectNode measureNext() throws IOException {
        double[] bytes = new double[MEASURED];
        double[] seconds = new double[MEASURED];
        for (int i = 0; i < MEASURED; i++) {
            long before = kafkaBytes();
            load();
            bytes[i] = kafkaBytes() - before;
            long start = System.nanoTime();
            assertThat(service.get("/api/v1/sari-estimates?as_of=" + LocalDate.now(ZoneOffset.UTC))
                            .statusCode())
                    .isEqualTo(200);
            seconds[i] = (System.nanoTime() - start) / 1e9;
        }
        return Rows.JSON
                .createObjectNode()
                .put("kb_added", Math.round(Samples.quantile(bytes, 0.5) / 1000))
                .put("as_of_seconds", Samples.quantile(seconds, 0.5))
                .put(
                        "history_rows",
                        Json.parse(service.get("/api/v1/reports?region="
                                                + rows.get(0).get("region"))
                                        .body())
                                .size());
    }

    private long kafkaBytes() throws IOException {
        try (Stream<Path> files = Files.walk(service.dataDir.resolve("kafka"))) {
            return files.filter(file -> file.toString().endsWith(".log"))
                    .mapToLong(file -> file.toFile().length())
                    .sum();
        }
    }
}
