package io.undercount.it;

import static io.undercount.it.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.undercount.avro.AlertRule;
import io.undercount.avro.AlertState;
import io.undercount.topology.Cluster;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class BrazilIT {
    @Test
    void givesThePublishedTablesThroughDisorderAndACrash() {
        Path file = Needs.data("brazil/infogripe_2020-05-28.csv");
        List<String> rows = disordered(Scratch.read(file).lines().skip(1).toList());
        try (Served service = new Served("--set", Outbreak.RUPTURE);
                Cluster cluster = service.cluster()) {
            // The first half is acknowledged, and is still being analysed when the process dies.
            Json.of("load", "--server", service.url(), "--sari", tidy(rows.subList(0, rows.size() / 2)));
            await().until(() -> service.get("/api/v1/sari-weeks?limit=1").body().contains("BR-"));
            Json.of("load", "--server", service.url(), "--sari", tidy(rows.subList(rows.size() / 2, rows.size())));
            service.program.kill();
            service.start("--set", Outbreak.RUPTURE);
            assertThat(service.request("POST", "/api/v1/sync", "").statusCode()).isEqualTo(204);

            JsonNode estimates = service.query("sari-estimates");
            PaixaoTables.assertMatch(estimates, service.query("sari-weeks"));
            assertThat(Topical.alerts(cluster))
                    .filteredOn(alert ->
                            alert.getRule() == AlertRule.SARI_UNDER_REPORTING && alert.getState() == AlertState.ACTIVE)
                    .extracting(alert -> alert.getRegion() + alert.getMeasure())
                    .containsAll(Json.where(estimates, "status", "UNDER_REPORTED").stream()
                            .map(row -> row.path("region").asText()
                                    + row.path("measure").asText())
                            .toList())
                    .hasSizeGreaterThanOrEqualTo(43);
            service.assertEqualsAnalyze("--sari", tidy(rows), "--set", Outbreak.RUPTURE);

            int sent = Topical.resultCount(cluster);
            service.load("--sari", file);
            assertThat(Topical.resultCount(cluster)).isEqualTo(sent);
        }
    }

    /** Each row twice, and every seventh also with a wrong count from an earlier publication. */
    private static List<String> disordered(List<String> rows) {
        List<String> all = new ArrayList<>();
        for (int i = 0; i < rows.size(); i++) {
            all.addAll(Collections.nCopies(2, rows.get(i) + ","));
            if (i % 7 == 0) {
                all.add(rows.get(i).replaceFirst(",\\d*,\\d*$", ",99999,7,2021-01-01"));
            }
        }
        Collections.shuffle(all, new Random(2020));
        return all;
    }

    private static Path tidy(List<String> rows) {
        return Scratch.file(
                "sari.csv", "region,epi_year,epi_week,measure,total,confirmed,reported_at\n" + String.join("\n", rows));
    }
}
