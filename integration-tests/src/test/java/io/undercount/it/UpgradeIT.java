package io.undercount.it;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.undercount.avro.AlertState;
import io.undercount.schemas.Catalogue;
import io.undercount.topology.Cluster;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Data folders that a running release leaves. {@code integration-tests/build-release} builds the releases. */
class UpgradeIT {
    static final String LAST_RELEASE = "3936721";
    private static final String FIRST_RELEASE = "6f4d7d6";

    static Path program(String release) {
        return Needs.tool("releases/" + release + "/bin/undercount");
    }

    private static Program serve(String release, Path dataDir, int port) {
        Program program = Program.start(
                program(release),
                "serve",
                "--data-dir",
                dataDir,
                "--port",
                port,
                "--kafka-port",
                0,
                "--set",
                "topics.partitions=2",
                // Its place in the group then outlasts the upgrade, however slow the machine.
                "--set",
                "kafka.session.timeout.ms=600000");
        program.awaitThat(() -> program.err().contains("Undercount is ready"));
        return program;
    }

    private static void load(String release, int port, Object... arguments) {
        Program.start(Stream.concat(
                                Stream.of(program(release), "load", "--server", "http://127.0.0.1:" + port),
                                Stream.of(arguments))
                        .toArray())
                .end()
                .succeeded();
    }

    @Test
    void goesOnWhereAMistypedCenturyStoppedTheRelease() {
        Path dataDir = Scratch.folder();
        Path century = HardInputs.mistypedCentury();
        int port = ReservedPorts.next();
        try (Program release = serve(FIRST_RELEASE, dataDir, port)) {
            load(FIRST_RELEASE, port, "--cases", century);
            assertThat(release.end().code()).isEqualTo(1);
        }
        try (Served service = new Served(dataDir, Map.of(), new Object[] {})) {
            service.load("--sari", Outbreak.file("Next"));
            assertThat(service.query("inventories")).isEqualTo(Json.of("analyze", "inventories", "--cases", century));
            assertThat(service.query("sari-estimates")).hasSize(1);
        }
    }

    @Test
    void keepsEveryReportAndSequenceOfAReleaseThatWasKilledInMidLoad() {
        Path dataDir = Scratch.folder();
        Path first = Outbreak.file("First");
        Path many = Scratch.file(
                "many.csv",
                IntStream.range(0, 60).mapToObj(i -> Outbreak.csv("R" + i)).collect(Collectors.joining()));
        int port = ReservedPorts.next();
        try (Program release = serve(FIRST_RELEASE, dataDir, port)) {
            load(FIRST_RELEASE, port, "--wait", "--sari", first);
            load(FIRST_RELEASE, port, "--sari", many);
            release.kill();
        }
        try (Served service = new Served(dataDir, Map.of(), new Object[] {});
                Cluster cluster = service.cluster()) {
            assertThat(service.request("POST", "/api/v1/sync", "").statusCode()).isEqualTo(204);
            service.assertEqualsAnalyze("--sari", first, "--sari", many);
            assertThat(Topical.alerts(cluster))
                    .anyMatch(alert -> alert.getRegion().equals("First") && alert.getSequence() > 1);
        }
    }

    /** A parent may be analysed before its children have passed their weeks on in the new format. */
    @Test
    void keepsTheAlertsOfParentsWithoutARetractionOrARepeat() {
        Path dataDir = Scratch.folder();
        Path file = Scratch.file(
                "towns.csv",
                Stream.concat(
                                Stream.of("parent,age_group,region,epi_year,epi_week,measure,total,confirmed"),
                                IntStream.range(0, 16)
                                        .boxed()
                                        .flatMap(i -> Outbreak.csv("Town " + i / 2)
                                                .lines()
                                                .skip(1)
                                                .map(line ->
                                                        "State " + i / 8 + (i % 2 == 0 ? ",0-14," : ",15+,") + line)))
                        .toList());

        int port = ReservedPorts.next();
        JsonNode before;
        try (Program release = serve(LAST_RELEASE, dataDir, port)) {
            load(LAST_RELEASE, port, "--wait", "--sari", file);
            before = Json.of("query", "alerts", "--server", "http://127.0.0.1:" + port);
        }
        assertThat(Json.where(before, "region", "State 0")).isNotEmpty();

        long upgraded = System.currentTimeMillis();
        try (Served service = new Served(dataDir, Map.of(), new Object[] {});
                Cluster cluster = service.cluster()) {
            assertThat(service.request("POST", "/api/v1/sync", "").statusCode()).isEqualTo(204);
            service.assertEqualsAnalyze("--sari", file);
            assertThat(Topical.records(cluster, Catalogue.ALERTS.topic()))
                    .filteredOn(record -> record.timestamp() >= upgraded)
                    .allSatisfy(record -> {
                        assertThat(record.headers().lastHeader(Catalogue.RESTATED_HEADER))
                                .isNotNull();
                        assertThat(cluster.codec()
                                        .decode(Catalogue.ALERTS.topic(), record.value())
                                        .getState())
                                .isNotEqualTo(AlertState.RETRACTED);
                    });

            Path revision = Scratch.file(
                    "revision.csv", "region,age_group,epi_year,epi_week,measure,total\nTown 0,15+,2020,16,cases,900\n");
            service.load("--sari", revision);
            service.assertEqualsAnalyze("--sari", file, "--sari", revision);
        }
    }
}
