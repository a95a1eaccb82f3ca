package io.undercount.it;

import static io.undercount.it.Patience.await;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.undercount.avro.SariReport;
import io.undercount.demo.SimulatedSpread;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.serde.RegistrySerializer;
import io.undercount.topology.Cluster;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Several instances on one broker, under load, through every fault in a seeded order. */
@Fault
class FaultsIT {
    private static final long SEED = Long.getLong("faults.seed", 1);

    /** Longer than a session and than a transaction may last. */
    private static final long OUTAGE_MS = 13_000;

    private final Random random = new Random(SEED);
    private final Country country = new Country(24, 330, SEED);
    private final List<Served> instances = new CopyOnWriteArrayList<>();
    private final Backbone backbone = new Backbone();
    private final Cluster cluster = backbone.cluster();
    private final Traffic traffic = new Traffic(country, instances, SEED);
    private Object[] options;
    private int poisoned;

    @AfterEach
    void stop() {
        traffic.close();
        instances.forEach(instance -> instance.program.kill());
        cluster.close();
        backbone.close();
    }

    @Test
    void losesNothingAndDoublesNothing() throws Exception {
        Path folder = Scratch.folder();
        Path history = Country.file(country.history());
        SimulatedSpread spread =
                new SimulatedSpread(LocalDate.now(ZoneOffset.UTC).minusDays(1), 1);
        String scenario = "model.scenario.port=" + Scratch.file("port.yml", spread.scenario() + "steps_per_day: 1");
        Object[] daily = {
            "--cases", ModelsIT.file(spread, Catalogue.CASES), "--travel", ModelsIT.file(spread, Catalogue.TRAVEL)
        };
        try (Receiver receiver = new Receiver(0)) {
            options = backbone.options(
                    "--set",
                    "standby-replicas=1",
                    "--set",
                    "topics.partitions=3",
                    "--set",
                    "kafka.transaction.timeout.ms=10000",
                    "--set",
                    scenario,
                    "--config",
                    Scratch.file(
                            "relays.yml",
                            "source.sari: {feed: sari, settle: 1, folder: %s}\nwebhook.duty: {url: '%s', historical: true}"
                                    .formatted(folder, receiver.url())));
            join();
            join();
            Files.copy(history, folder.resolve("history.csv"));
            await().until(() -> Topical.records(cluster, Catalogue.SARI).size() >= country.size());
            instances.get(0).load(daily);
            assertNothingIsDoubled(receiver);

            traffic.start();
            suffer();
            Path sent = Country.file(traffic.finish().stream());

            for (Served instance : instances) {
                settle(instance);
            }
            instances
                    .get(0)
                    .assertEqualsAnalyze(Stream.concat(
                                    Stream.of("--sari", history, "--sari", sent, "--set", scenario), Stream.of(daily))
                            .toArray());
            assertThat(instances.stream()
                            .map(instance -> instance.get("/api/v1/sari-weeks?limit=50000")
                                    .body())
                            .distinct()
                            .count())
                    .isOne();
            assertThat(instances.get(0).query("rejected")).hasSize(poisoned);
            assertThat(Topical.records(cluster, Catalogue.REJECTED.topic())).hasSize(poisoned);
            assertThat(Topical.alerts(cluster)).anyMatch(alert -> alert.getSequence() > 2);
            await().untilAsserted(() ->
                    assertThat(Set.copyOf(messages(receiver)).size()).isEqualTo(alertMessages()));
        }
    }

    private void assertNothingIsDoubled(Receiver receiver) {
        await().until(() -> receiver.calls.size() >= alertMessages());
        assertThat(messages(receiver)).isNotEmpty().doesNotHaveDuplicates();
        assertThat(Topical.records(cluster, Catalogue.SARI).size()).isEqualTo(country.size());
        assertThat(instances)
                .filteredOn(
                        instance -> Program.start(Program.JAVA.replaceAll("java$", "jstack"), instance.program.pid())
                                .end()
                                .out()
                                .contains("\"model-fit\""))
                .hasSizeLessThan(2);
        assertThat(Topical.records(cluster, Catalogue.MODEL_ESTIMATES.topic()).stream()
                        .filter(row -> row.key().endsWith("missed_peak")))
                .hasSize(1);
    }

    private int alertMessages() {
        return Topical.records(cluster, Catalogue.ALERTS.topic()).size();
    }

    private static List<String> messages(Receiver receiver) {
        return receiver.calls.stream()
                .map(call -> call.headers().getFirst("webhook-id"))
                .toList();
    }

    private static void settle(Served instance) {
        await().until(() -> instance.get("/health/readiness").statusCode() == 200
                && instance.request("POST", "/api/v1/sync", "").statusCode() == 204);
    }

    private void suffer() {
        for (int round = 0; round < Integer.getInteger("faults.rounds", 1); round++) {
            List<Runnable> faults = new ArrayList<>(List.of(
                    () -> killAnInstance(false),
                    () -> killAnInstance(true),
                    this::killTheBroker,
                    this::pauseAnInstance,
                    this::stopTheRegistry,
                    this::poison,
                    this::join));
            Collections.shuffle(faults, random);
            for (Runnable fault : faults) {
                fault.run();
                traffic.awaitProgress();
            }
        }
    }

    private Served anInstance() {
        return instances.get(random.nextInt(instances.size()));
    }

    private void join() {
        if (instances.size() < 3) {
            instances.add(new Served(options));
        }
    }

    private void killAnInstance(boolean withItsState) {
        Served victim = anInstance();
        victim.program.kill();
        if (withItsState) {
            Program.start("rm", "-r", victim.dataDir.resolve("state"), victim.dataDir.resolve("view"))
                    .end()
                    .succeeded();
        }
        victim.start(options);
    }

    private void killTheBroker() {
        backbone.broker.close();
        backbone.broker.start();
    }

    private void pauseAnInstance() {
        Program paused = anInstance().program;
        paused.signal("STOP");
        Utils.sleep(OUTAGE_MS);
        paused.signal("CONT");
    }

    /** Known schemas are cached, so it takes a record with a new one for the outage to be felt. */
    private void stopTheRegistry() {
        SariReport report = country.report(0, 0);
        Schema schema = new Schema.Parser()
                .parse(report.getSchema()
                        .toString()
                        .replaceFirst(
                                "\"fields\":\\[",
                                "$0{\"name\":\"new%d\",\"type\":\"int\",\"default\":0},"
                                        .formatted(random.nextInt(1 << 30))));
        GenericRecord newer = new GenericData.Record(schema);
        schema.getFields().forEach(field -> newer.put(field.name(), field.pos() == 0 ? 0 : report.get(field.name())));
        newer.put("reported_at", report.getReportedAt().toEpochMilli());
        RegistrySerializer<GenericRecord> serializer = new RegistrySerializer<>();
        serializer.configure(cluster.properties(), false);
        byte[] bytes = serializer.serialize(Catalogue.SARI.name(), newer);
        backbone.registry.close();
        produce(bytes);
        await().until(() -> instances.stream()
                .map(instance -> instance.get("/health/readiness"))
                .anyMatch(answer -> answer.statusCode() == 503 && answer.body().contains("\"registry\":\"awaited\"")));
        Utils.sleep(OUTAGE_MS);
        backbone.registry.start();
    }

    private void poison() {
        byte[] good = cluster.codec().encode(Catalogue.SARI, country.report(0, 0));
        for (byte[] bytes : Arrays.asList(
                null, "no Avro".getBytes(UTF_8), new byte[] {0, 127, 0, 0, 1, 2}, Arrays.copyOf(good, 9))) {
            produce(bytes);
            poisoned++;
        }
    }

    private void produce(byte[] value) {
        try (Producer<String, byte[]> producer = cluster.producer()) {
            Cluster.answer(producer.send(new ProducerRecord<>(Catalogue.SARI.name(), "key" + poisoned, value)), "send");
        }
    }
}
