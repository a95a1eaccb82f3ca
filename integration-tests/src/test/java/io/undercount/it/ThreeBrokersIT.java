package io.undercount.it;

import static io.undercount.it.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;

import io.undercount.cli.AllSettings;
import io.undercount.schemas.Catalogue;
import io.undercount.settings.Settings;
import io.undercount.topology.Cluster;
import io.undercount.topology.Topics;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** An agency's cluster, from an upgrade through faults in a seeded order to a restore. */
class ThreeBrokersIT {
    private static final long SEED = Long.getLong("faults.seed", 1);

    private final Random random = new Random(SEED);
    private final Country country = new Country(12, 200, SEED);
    private final Deque<AutoCloseable> parts = new ArrayDeque<>();
    private final List<Served> instances = new CopyOnWriteArrayList<>();
    private ThreeBrokers brokers;
    private Cluster cluster;
    private Admin admin;
    private Path config;

    private <T extends AutoCloseable> T own(T part) {
        parts.push(part);
        return part;
    }

    @AfterEach
    void stop() {
        instances.forEach(instance -> instance.program.kill());
        parts.forEach(part -> Utils.closeQuietly(part, "a part"));
    }

    @Test
    void losesNothingAndDoublesNothing() throws Exception {
        Path release = UpgradeIT.program(UpgradeIT.LAST_RELEASE);
        Receiver receiver = own(new Receiver(0));
        startCluster(receiver);
        Path history = Country.file(country.history());
        instances.add(new Served(runRelease(release, history), Map.of(), options("all")));
        instances.add(new Served(options("reader")));
        instances.add(new Served(options("worker")));
        Served reader = instances.get(1);
        assertThat(instances.get(2).get("/api/v1/alerts").statusCode()).isEqualTo(421);
        Program follower =
                own(Program.undercount("query", "alerts", "--follow", "--format", "json", "--server", reader.url()));

        Traffic traffic = own(new Traffic(country, instances.subList(0, 2), SEED));
        traffic.start();
        List<Runnable> faults = new ArrayList<>(List.of(this::killTheLeader, this::restartInTurn, this::addPartitions));
        Collections.shuffle(faults, random);
        for (Runnable fault : faults) {
            fault.run();
            traffic.awaitProgress();
        }
        Object[] inputs = {"--sari", history, "--sari", Country.file(traffic.finish().stream())};
        assertWhole(reader, inputs);
        assertThat(Topical.alerts(cluster)).anyMatch(alert -> alert.getSequence() > 2);
        assertThat(reader.dataDir.resolve("state/undercount")).doesNotExist();

        backUpAndRestore(reader);
        assertWhole(reader, inputs);
        reader.load("--sari", Scratch.file("sari.csv", RelaysIT.recent("Afterwards", true)));
        follower.awaitThat(
                () -> follower.out().contains("Afterwards") && receiver.taken().contains("Afterwards ACTIVE 1"));
    }

    private void startCluster(Receiver receiver) {
        brokers = own(new ThreeBrokers());
        String registry = own(new Registry()).url();
        Map<String, String> client = new HashMap<>(brokers.client("admin"));
        client.put("schema.registry.url", registry);
        cluster = own(new Cluster(new Settings(AllSettings.LIST, Map.of()), client));
        admin = own(cluster.admin());
        config = Scratch.file(
                "cluster.properties",
                Stream.concat(
                                brokers.client("service").entrySet().stream().map(property -> "kafka." + property),
                                Stream.of(
                                        "kafka.schema.registry.url=" + registry,
                                        "topics.replicas=3",
                                        "topics.partitions=2",
                                        "connect-seconds=60",
                                        "webhook.duty.url=" + receiver.url()))
                        .toList());
    }

    private Object[] options(String role) {
        return new Object[] {"--config", config, "--role", role};
    }

    /** Returns its data folder, once it has stopped. */
    private Path runRelease(Path release, Path history) {
        Path dataDir = Scratch.folder();
        int port = ReservedPorts.next();
        try (Program old = Program.start(release, "serve", "--data-dir", dataDir, "--port", port, "--config", config)) {
            old.awaitThat(() -> old.err().contains("Undercount is ready"));
            Program.start(release, "load", "--wait", "--server", "http://127.0.0.1:" + port, "--sari", history)
                    .end()
                    .succeeded();
        }
        return dataDir;
    }

    private void assertWhole(Served reader, Object[] inputs) {
        await().until(() -> instances.stream()
                        .allMatch(instance -> instance.get("/health/readiness").statusCode() == 200)
                && reader.request("POST", "/api/v1/sync", "").statusCode() == 204);
        reader.assertEqualsAnalyze(inputs);
    }

    private Collection<TopicDescription> topics() {
        return Topics.describe(
                        admin,
                        Cluster.answer(
                                admin.listTopics(new ListTopicsOptions().listInternal(true))
                                        .names(),
                                "list"))
                .values();
    }

    private void awaitReplicas() {
        await().pollInterval(Duration.ofMillis(500))
                .ignoreExceptions()
                .until(() -> topics().stream()
                        .flatMap(topic -> topic.partitions().stream())
                        .allMatch(partition -> partition.isr().size() == 3));
    }

    private void killTheLeader() {
        awaitReplicas();
        String topic = Catalogue.SARI.name();
        int leader = Topics.describe(admin, List.of(topic))
                .get(topic)
                .partitions()
                .get(random.nextInt(2))
                .leader()
                .id();
        brokers.kill(leader);
        await().ignoreExceptions()
                .until(() -> Topics.describe(admin, List.of(topic)).get(topic).partitions().stream()
                        .allMatch(partition -> partition.leader().id() != leader));
        brokers.start(leader);
    }

    private void restartInTurn() {
        for (int node = 0; node < 3; node++) {
            awaitReplicas();
            brokers.stop(node);
            brokers.start(node);
        }
    }

    private void addPartitions() {
        awaitReplicas();
        Map<String, NewPartitions> wider = topics().stream()
                .map(TopicDescription::name)
                .filter(name -> name.matches(
                        "undercount\\.(in.sari|loads|alerts|sari-.*|internal.(contributions|sources|barrier-acks))"))
                .collect(Collectors.toMap(name -> name, name -> NewPartitions.increaseTo(3)));
        Cluster.answer(admin.createPartitions(wider).all(), "add partitions");
    }

    /** Only what the manual says to mirror outlives this. */
    private void backUpAndRestore(Served survivor) {
        instances.forEach(Served::close);
        instances.retainAll(List.of(survivor));
        List<ConsumerRecord<String, byte[]>> backup = Stream.of(Catalogue.SARI, Catalogue.LOADS.topic())
                .flatMap(topic -> Topical.records(cluster, topic).stream())
                .toList();
        Cluster.answer(
                admin.deleteTopics(topics().stream()
                                .map(TopicDescription::name)
                                .filter(name -> name.startsWith("undercount"))
                                .toList())
                        .all(),
                "delete");
        await().ignoreExceptions().until(() -> topics().stream().allMatch(TopicDescription::isInternal));
        Cluster.answer(
                admin.createTopics(Stream.of(
                                        Catalogue.SARI.name(),
                                        Catalogue.LOADS.topic().name())
                                .map(name -> new NewTopic(name, 3, (short) 3))
                                .toList())
                        .all(),
                "create");
        try (Producer<String, byte[]> producer = cluster.producer()) {
            backup.forEach(record -> producer.send(new ProducerRecord<>(
                    record.topic(), record.partition(), record.key(), record.value(), record.headers())));
        }
        survivor.start(options("all"));
    }
}
