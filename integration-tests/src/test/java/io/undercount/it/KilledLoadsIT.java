package io.undercount.it;

import static io.undercount.it.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;

import io.undercount.avro.Load;
import io.undercount.avro.LoadState;
import io.undercount.avro.Measure;
import io.undercount.avro.SariReport;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Report;
import io.undercount.topology.Cluster;
import io.undercount.topology.Intake;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.Test;

/** Kills the sender, the service or the broker at a seeded moment of a load. */
@Fault
class KilledLoadsIT {
    private static final int TOWNS = 400;
    private static final int WEEKS = 50;

    private final Random random = new Random(Long.getLong("faults.seed", 1));

    @Test
    void leavesAllOfALoadOrNoneOfIt() {
        try (Backbone backbone = new Backbone();
                Cluster cluster = backbone.cluster()) {
            Object[] options = backbone.options("--set", "loads.expire-seconds=20", "--set", "topics.partitions=3");
            try (Served service = new Served(options);
                    Intake intake = new Intake(cluster)) {
                abandonOne(intake);
                for (int round = 0; round < 3 * Integer.getInteger("faults.rounds", 1); round++) {
                    int year = 2000 + round;
                    Program sender = Program.undercount("load", "--server", service.url(), "--sari", file(year));
                    await().pollInterval(Duration.ofMillis(10)).until(() -> hasBegun(cluster, year));
                    Utils.sleep(random.nextInt(300));
                    if (round % 3 == 1) {
                        service.program.kill();
                        service.start(options);
                    } else if (round % 3 == 2) {
                        backbone.broker.close();
                        backbone.broker.start();
                    }
                    sender.kill();
                    assertWholeOrAbsent(service, year);
                }
                assertThat(Json.where(service.query("loads"), "load_id", "abandoned", "state", "EXPIRED"))
                        .hasSize(1);
                assertThat(Json.where(service.query("sari-weeks"), "region", "Abandoned"))
                        .isEmpty();
            }
        }
    }

    /** As an instance leaves it that dies after the first row. */
    private static void abandonOne(Intake intake) {
        intake.record(Load.newBuilder()
                .setLoadId("abandoned")
                .setSource("")
                .setSha256("")
                .setAt(Instant.now())
                .setState(LoadState.SENDING)
                .setRows(2)
                .build());
        Intake.Delivery delivery = intake.delivery("abandoned");
        delivery.accept(new Report(
                Catalogue.SARI,
                SariReport.newBuilder()
                        .setRegion("Abandoned")
                        .setEpiYear(2020)
                        .setEpiWeek(1)
                        .setMeasure(Measure.cases)
                        .setTotal(1L)
                        .build()));
        delivery.complete();
    }

    private static Path file(int year) {
        return Scratch.file(
                year + ".csv",
                IntStream.range(0, TOWNS * WEEKS)
                        .mapToObj(i -> "T%d of %d,%d,%d,cases,5\n".formatted(i % TOWNS, year, year, 1 + i / TOWNS))
                        .collect(Collectors.joining("", "region,epi_year,epi_week,measure,total\n", "")));
    }

    private static boolean hasBegun(Cluster cluster, int year) {
        return Topical.records(cluster, Catalogue.LOADS.topic()).stream()
                .anyMatch(record -> cluster.codec()
                        .decode(Catalogue.LOADS.topic(), record.value())
                        .getSource()
                        .endsWith(year + ".csv"));
    }

    private static void assertWholeOrAbsent(Served service, int year) {
        await().ignoreExceptions()
                .until(() -> service.request("POST", "/api/v1/sync", "").statusCode() == 204
                        && Json.where(service.query("loads"), "state", "SENDING")
                                .isEmpty());
        service.request("POST", "/api/v1/sync", "");
        boolean loaded = Json.where(service.query("loads"), "state", "LOADED").stream()
                .anyMatch(load -> load.path("source").asText().endsWith(year + ".csv"));

        assertThat(service.query("sari-weeks")
                        .valueStream()
                        .filter(week -> week.path("region").asText().endsWith(" of " + year))
                        .count())
                .isEqualTo(loaded ? TOWNS * WEEKS : 0);
    }
}
