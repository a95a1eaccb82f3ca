package io.undercount.topology;

import io.undercount.schemas.serde.RegistrySerde;
import io.undercount.schemas.serde.TopicCodec;
import io.undercount.settings.Setting;
import io.undercount.settings.Settings;
import io.undercount.topology.internal.InitialCountPartitioner;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.StreamsConfig;

/** How to reach one Kafka cluster and its registry. Every {@code kafka.*} setting reaches every client. */
public final class Cluster implements AutoCloseable {
    public static final Setting<String> KAFKA = Setting.text(
                    "kafka",
                    "",
                    "Any property of Kafka's clients, of Kafka Streams or of the serde, such as kafka.sasl.mechanism.")
            .in(Setting.Scope.FAMILY);
    public static final Setting<Class<?>> SERDE = Setting.of(
            "serde.class",
            RegistrySerde.class.getName(),
            Cluster::serdeClass,
            "The Serde class for the values of all public topics.");
    public static final Setting<Integer> PARTITIONS = Setting.integer(
            "topics.partitions",
            6,
            1,
            1000,
            "Partitions of new topics, and so the most threads that can share the work.");
    public static final Setting<Integer> REPLICAS = Setting.integer(
            "topics.replicas", 0, 0, 100, "The replication factor of new topics; 0 takes the broker's default.");
    public static final Setting<Integer> STANDBYS = Setting.integer(
            "standby-replicas", 0, 0, 10, "How many other instances keep a warm copy of each partition's state.");
    public static final Setting<Integer> CONNECT_SECONDS =
            Setting.integer("connect-seconds", 10, 1, 3600, "How long the service waits for Kafka when it starts.");
    public static final List<Setting<?>> SETTINGS =
            List.of(KAFKA, SERDE, PARTITIONS, REPLICAS, STANDBYS, CONNECT_SECONDS, RocksMemory.MEGABYTES);

    private final Map<String, String> properties = new HashMap<>();
    private final Map<String, Integer> initialPartitionCounts = new ConcurrentHashMap<>();
    private final TopicCodec codec;

    /** {@code addresses} adds to the {@code kafka.*} settings, as the embedded parts do. */
    public Cluster(Settings settings, Map<String, String> addresses) {
        properties.put(CommonClientConfigs.ENABLE_METRICS_PUSH_CONFIG, "false");
        properties.putAll(settings.family(KAFKA));
        properties.putAll(addresses);
        codec = new TopicCodec(settings.get(SERDE), properties);
    }

    private static Class<?> serdeClass(String name) {
        try {
            return Class.forName(name).asSubclass(Serde.class);
        } catch (ClassNotFoundException | ClassCastException e) {
            throw new IllegalArgumentException(
                    name + " is not a Serde class on the class path; put its jar in lib/", e);
        }
    }

    public String address() {
        return properties.getOrDefault(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, "");
    }

    public TopicCodec codec() {
        return codec;
    }

    public Map<String, String> properties() {
        return Collections.unmodifiableMap(properties);
    }

    /** Filled once the topics exist. */
    Map<String, Integer> initialPartitionCounts() {
        return initialPartitionCounts;
    }

    /** The properties that keep a producer's keys on their partitions. */
    Map<String, Object> partitioning() {
        return Map.of(
                ProducerConfig.PARTITIONER_CLASS_CONFIG,
                InitialCountPartitioner.class,
                InitialCountPartitioner.WIDTHS,
                initialPartitionCounts);
    }

    public Admin admin() {
        return Admin.create(forClient(StreamsConfig.ADMIN_CLIENT_PREFIX, Map.of()));
    }

    public Producer<String, byte[]> producer() {
        return producer(Map.of());
    }

    /** The same, where {@code own} overrides every setting. */
    public Producer<String, byte[]> producer(Map<String, Object> own) {
        Map<String, Object> defaults = new HashMap<>(partitioning());
        defaults.put(ProducerConfig.BATCH_SIZE_CONFIG, 128 << 10);
        Map<String, Object> config = forClient(StreamsConfig.PRODUCER_PREFIX, defaults);
        config.putAll(own);
        return new KafkaProducer<>(config, new StringSerializer(), new ByteArraySerializer());
    }

    /** A consumer of committed records that commits nothing by itself; {@code own} overrides every setting. */
    public KafkaConsumer<String, byte[]> consumer(Map<String, Object> own) {
        Map<String, Object> config = forClient(StreamsConfig.CONSUMER_PREFIX, Map.of());
        config.remove(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG);
        config.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
        config.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
        config.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 100);
        config.putAll(own);
        return new KafkaConsumer<>(config, new StringDeserializer(), new ByteArrayDeserializer());
    }

    /** A consumer for a group whose work passes to another instance soon after this one has gone. */
    public KafkaConsumer<String, byte[]> member(Map<String, Object> own) {
        Map<String, Object> config = new HashMap<>(own);
        config.putAll(StreamsProperties.MEMBERSHIP);
        config.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 500);
        return consumer(config);
    }

    /** The name of one of this service's consumer groups. */
    public String group(String name) {
        return StreamsProperties.application(properties) + "-" + name;
    }

    private Map<String, Object> forClient(String prefix, Map<String, Object> defaults) {
        Map<String, Object> config = new HashMap<>(defaults);
        config.putAll(properties);
        config.putAll(Utils.entriesWithPrefix(properties, prefix));
        return config;
    }

    /** Waits for the answer to a request, and words its failure as "cannot {@code what}". */
    public static <T> T answer(Future<T> request, String what) {
        try {
            return request.get();
        } catch (ExecutionException e) {
            throw new ServiceException("cannot " + what, e);
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
    }

    @Override
    public void close() {
        codec.close();
    }
}
