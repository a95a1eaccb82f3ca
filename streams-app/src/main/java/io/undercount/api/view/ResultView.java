package io.undercount.api.view;

import static java.util.Objects.requireNonNull;

import io.undercount.api.view.internal.RegionVersions;
import io.undercount.avro.AlertRule;
import io.undercount.avro.Mute;
import io.undercount.output.Rows;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Keys;
import io.undercount.schemas.ResultKind;
import io.undercount.schemas.serde.TopicCodec;
import io.undercount.situation.internal.Results;
import io.undercount.topology.Cluster;
import io.undercount.topology.ServiceException;
import io.undercount.topology.Topics;
import io.undercount.topology.internal.BackgroundTask;
import io.undercount.topology.internal.store.KeyValues;
import io.undercount.topology.internal.store.StoredReports;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * This instance's copy of all result topics, and of the stored reports. It reads committed records only, so that any instance answers for every
 * region, with what a consumer would see.
 */
public final class ResultView implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ResultView.class);
    private static final Duration HEARTBEAT = Duration.ofMinutes(10);

    private static final long BETWEEN_LOOKS_MS = 2_000;

    private final Cluster cluster;
    private final Admin admin;
    private final ViewStore store;
    private final List<String> followed;
    private final Consumer<ServiceException> onFailure;
    private final Thread follower = new Thread(this::follow, "result-view");
    private final Map<TopicPartition, Long> positions = new ConcurrentHashMap<>();
    private volatile Map<String, TopicDescription> topics = Map.of();
    private final RegionVersions versions = new RegionVersions();
    private final ViewLag lag = new ViewLag(this::hasReached);
    private volatile Set<TopicPartition> filled = Set.of();
    private volatile @Nullable BackgroundTask watch;
    private volatile boolean whole;
    private volatile boolean stopping;

    public ResultView(Cluster cluster, Admin admin, Path folder, Consumer<ServiceException> onFailure) {
        this.cluster = cluster;
        this.admin = admin;
        this.onFailure = onFailure;
        store = new ViewStore(folder);
        followed = Stream.concat(
                        Catalogue.SERVED.stream().map(kind -> kind.topic().name()),
                        StoredReports.STORES.stream().map(this::changelog))
                .toList();
    }

    private String changelog(String name) {
        return cluster.group(name) + "-changelog";
    }

    /** The topics must exist. */
    public void start() {
        follower.start();
        watch = new BackgroundTask("the watch on the results", () -> {
            Thread.sleep(BETWEEN_LOOKS_MS);
            lag.mark(Instant.now(), ends(IsolationLevel.READ_COMMITTED));
        });
    }

    private Map<TopicPartition, Long> ends(IsolationLevel isolation) {
        Map<TopicPartition, Long> ends = Topics.ends(admin, followed, isolation);
        filled = ends.keySet();
        return ends;
    }

    /** How far it trails the topics, to within two seconds. */
    public Duration lag() {
        return lag.at(Instant.now());
    }

    /** Whether it has caught up with what the topics held when it started, and still follows them. */
    public boolean isWhole() {
        return whole && !stopping;
    }

    /** The offset that it has reached in each partition of a kind's topic. */
    public SortedMap<Integer, Long> positions(ResultKind<?> kind) {
        SortedMap<Integer, Long> reached = new TreeMap<>();
        positions.forEach((partition, offset) -> {
            if (partition.topic().equals(kind.topic().name())) {
                reached.put(partition.partition(), offset);
            }
        });
        return reached;
    }

    /** Once it is whole. */
    public String topicId(ResultKind<?> kind) {
        return requireNonNull(topics.get(kind.topic().name())).topicId().toString();
    }

    /** The class is internal, and may change. */
    public StoredReports reports() {
        List<KeyValues> copies = StoredReports.STORES.stream()
                .map(name -> store.of(changelog(name)))
                .toList();
        return new StoredReports(copies.get(0), copies.get(1));
    }

    public <V extends SpecificRecord> Optional<V> find(ResultKind<V> kind, String key) {
        return Optional.ofNullable(store.of(kind.topic().name()).record(key))
                .flatMap(bytes -> decode(kind, key, bytes));
    }

    /** Waits until the view is whole. */
    public List<Mute> mutesOf(String region) {
        while (!whole && !stopping) {
            Utils.sleep(20);
        }
        return results().all(Catalogue.MUTES, Keys.prefix(region));
    }

    public Journal journal() {
        return new Journal(store, this);
    }

    /** What the keys of a region's or a scenario's rows start with. An alert's key has its rule first. */
    public static List<String> prefixes(ResultKind<?> kind, String name) {
        return kind.equals(Catalogue.ALERTS) || kind.equals(Catalogue.ACKNOWLEDGEMENTS)
                ? Stream.of(AlertRule.values())
                        .map(rule -> Keys.prefix(rule, name))
                        .toList()
                : List.of(Keys.prefix(name));
    }

    /** The regions that a kind has rows for, found without reading the rows. */
    public List<String> firstFields(ResultKind<?> kind) {
        return store.partsAfter(kind.topic().name(), "");
    }

    /** The class is internal, and may change. */
    public Results results() {
        return new ViewResults(this, store);
    }

    /** The class is internal, and may change. */
    public RegionVersions versions() {
        return versions;
    }

    public <V extends SpecificRecord> void each(ResultKind<V> kind, Consumer<V> visitor) {
        scan(kind, "", "", row -> {
            visitor.accept(row);
            return true;
        });
    }

    /** Ends the streams of alerts, and answers no more queries. */
    public void withdraw() {
        stopping = true;
        Utils.closeQuietly(watch, "the watch on the results");
    }

    /** Waits until it has all that the topics hold now; false if the time ran out. */
    public boolean catchUp(Instant deadline) {
        // Uncommitted ends, because a transaction becomes visible on one partition after the other.
        return await(ends(IsolationLevel.READ_UNCOMMITTED), deadline);
    }

    /** The same for one kind. */
    public boolean catchUp(ResultKind<?> kind, Instant deadline) {
        Map<TopicPartition, Long> ends = new HashMap<>(ends(IsolationLevel.READ_UNCOMMITTED));
        ends.keySet()
                .removeIf(partition -> !partition.topic().equals(kind.topic().name()));
        return await(ends, deadline);
    }

    private boolean await(Map<TopicPartition, Long> ends, Instant deadline) {
        while (!hasReached(ends)) {
            if (stopping || Instant.now().isAfter(deadline)) {
                return false;
            }
            Utils.sleep(10);
        }
        return true;
    }

    /** Visits, in order, the rows whose keys have a prefix and come after a key, until the visitor returns false. */
    public <V extends SpecificRecord> void scan(ResultKind<V> kind, String prefix, String after, Predicate<V> visitor) {
        store.scan(
                kind.topic().name(),
                prefix,
                after,
                (key, bytes) -> decode(kind, key, bytes).map(visitor::test).orElse(true));
    }

    <V extends SpecificRecord> Optional<V> decode(ResultKind<V> kind, String key, byte[] bytes) {
        try {
            return Optional.of(cluster.codec().decode(kind.topic(), bytes));
        } catch (RuntimeException e) {
            if (TopicCodec.isOutage(e)) {
                throw new ServiceException("cannot read the results", e);
            }
            LOG.warn(
                    "Leaving out a record of {} that is not ours: {}",
                    kind.topic().name(),
                    Rows.printable(key));
            return Optional.empty();
        }
    }

    private boolean hasReached(Map<TopicPartition, Long> ends) {
        return ends.entrySet().stream().allMatch(end -> positions.getOrDefault(end.getKey(), 0L) >= end.getValue());
    }

    private void follow() {
        try (KafkaConsumer<String, byte[]> consumer = cluster.consumer(Map.of(
                ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "none", ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 5000))) {
            topics = new TreeMap<>(Topics.describe(admin, followed));
            store.follow(
                    topics.values().stream()
                            .map(TopicDescription::topicId)
                            .toList()
                            .toString(),
                    tombstones());
            consumer.assign(Topics.partitionsOf(admin, followed));
            while (!stopping) {
                try {
                    copy(consumer);
                } catch (OffsetOutOfRangeException e) {
                    LOG.warn("The result topics have been cut back, so their local copy is being rebuilt");
                    whole = false;
                    store.clear();
                    lag.clear();
                    versions.forgetAll();
                }
            }
        } catch (RuntimeException e) {
            if (!stopping) {
                onFailure.accept(new ServiceException("cannot follow the result topics", e));
            }
        }
    }

    /** The shortest time for which a followed topic shows a deletion. */
    private Duration tombstones() {
        List<ConfigResource> resources = followed.stream()
                .map(topic -> new ConfigResource(ConfigResource.Type.TOPIC, topic))
                .toList();
        return Duration.ofMillis(
                Cluster.answer(admin.describeConfigs(resources).all(), "read the settings of the result topics")
                        .values()
                        .stream()
                        .filter(config -> config.get("cleanup.policy").value().contains("compact"))
                        .map(config -> config.get("delete.retention.ms"))
                        .mapToLong(kept -> kept == null ? Duration.ofDays(1).toMillis() : Long.parseLong(kept.value()))
                        .min()
                        .orElse(0));
    }

    /** On the partitions that have no position yet. */
    private void seek(KafkaConsumer<String, byte[]> consumer) {
        consumer.beginningOffsets(consumer.assignment().stream()
                        .filter(partition -> !positions.containsKey(partition))
                        .toList())
                .forEach((partition, beginning) -> {
                    positions.put(partition, store.offset(partition).orElse(beginning));
                    consumer.seek(partition, requireNonNull(positions.get(partition)));
                });
    }

    private void copy(KafkaConsumer<String, byte[]> consumer) {
        positions.clear();
        seek(consumer);
        Map<TopicPartition, Long> ends = consumer.endOffsets(consumer.assignment());
        Instant heartbeat = Instant.MIN;
        while (!stopping) {
            Set<TopicPartition> seen = filled;
            if (!positions.keySet().containsAll(seen)) {
                consumer.assign(Stream.concat(consumer.assignment().stream(), seen.stream())
                        .distinct()
                        .toList());
                seek(consumer);
            }
            ConsumerRecords<String, byte[]> records = consumer.poll(Duration.ofMillis(100));
            Map<TopicPartition, Long> moved = new HashMap<>();
            records.nextOffsets().forEach((partition, next) -> moved.put(partition, next.offset()));
            if (!moved.isEmpty() || Instant.now().isAfter(heartbeat)) {
                store.apply(records, moved);
                records.partitions().forEach(partition -> versions.note(partition.topic(), records.records(partition)));
                positions.putAll(moved);
                heartbeat = Instant.now().plus(HEARTBEAT);
            }
            whole = whole || hasReached(ends);
        }
    }

    @Override
    public void close() {
        withdraw();
        try {
            follower.join(5_000);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        store.close();
    }
}
