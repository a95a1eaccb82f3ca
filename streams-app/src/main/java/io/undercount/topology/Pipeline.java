package io.undercount.topology;

import static java.util.Objects.requireNonNull;

import io.undercount.analysis.Analysis;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Topic;
import io.undercount.settings.Settings;
import io.undercount.topology.internal.BackgroundTask;
import io.undercount.topology.internal.ErasureLog;
import io.undercount.topology.internal.InstanceRole;
import io.undercount.topology.internal.schedule.ResultSync;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Properties;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.common.errors.InvalidTxnStateException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler;
import org.apache.kafka.streams.errors.TaskAssignmentException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The running topology, with the topics and schemas that it needs. */
public final class Pipeline implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Pipeline.class);

    private static final long BETWEEN_LOOKS_MS = 3_000;

    private final Cluster cluster;
    private final Settings settings;
    private final Meters meters;
    private final Admin admin;
    private final Consumer<ServiceException> onFailure;
    private final Restorations restorations = new Restorations();
    private final PatientCodec codec;
    private final Topics topics;
    private final boolean analyses;
    private volatile @Nullable BackgroundTask widening;
    private volatile boolean stopping;
    private volatile boolean hasRun;
    private volatile @Nullable KafkaStreams streams;
    private volatile @Nullable ResultSync sync;
    private volatile @Nullable AutoCloseable kafkaMetrics;

    /** {@code onFailure} is told if the topology stops for good. */
    public Pipeline(Cluster cluster, Settings settings, Meters meters, Consumer<ServiceException> onFailure) {
        this.meters = meters;
        this.cluster = cluster;
        this.settings = settings;
        this.onFailure = onFailure;
        admin = cluster.admin();
        codec = new PatientCodec(cluster.codec(), () -> stopping);
        topics = new Topics(admin, settings);
        analyses = settings.get(InstanceRole.SETTING).analyses();
        RocksMemory.allot(settings.get(RocksMemory.MEGABYTES));
    }

    /** Creates what is missing, and starts. */
    public void start(Analysis analysis, Path stateDir, String instance) {
        reachBroker();
        Catalogue.TOPICS.forEach(this::register);
        int partitions = topics.ensure(cluster);
        sync = new ResultSync(cluster, admin, StreamsProperties.application(cluster.properties()), partitions);
        if (analyses) {
            startStreams(analysis, stateDir, instance, partitions);
            widening = new BackgroundTask("the watch on partitions", () -> {
                Thread.sleep(BETWEEN_LOOKS_MS);
                topics.widen();
            });
        }
    }

    private void startStreams(Analysis analysis, Path stateDir, String instance, int partitions) {
        Topology topology = SurveillanceTopology.build(
                analysis,
                codec(),
                Clock.systemUTC(),
                meters,
                partitions,
                erasures().soFar());
        Properties properties = StreamsProperties.of(cluster.properties(), stateDir, instance);
        if (settings.get(Cluster.REPLICAS) > 0) {
            properties.putIfAbsent(StreamsConfig.REPLICATION_FACTOR_CONFIG, settings.get(Cluster.REPLICAS));
        }
        properties.putIfAbsent(StreamsConfig.NUM_STANDBY_REPLICAS_CONFIG, settings.get(Cluster.STANDBYS));
        cluster.partitioning().forEach((key, value) -> properties.put(StreamsConfig.producerPrefix(key), value));
        StaticMembership.dropIfOutdated(
                admin,
                StreamsProperties.application(cluster.properties()),
                properties.getProperty(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG));
        KafkaStreams started = new KafkaStreams(topology, properties, new IdleAwareClients(meters::lastTurn));
        started.setUncaughtExceptionHandler(this::recover);
        started.setGlobalStateRestoreListener(restorations);
        started.setStateListener((now, before) -> {
            if (now == KafkaStreams.State.RUNNING) {
                hasRun = true;
                restorations.clear();
            }
            if (now == KafkaStreams.State.ERROR && !stopping) {
                onFailure.accept(new ServiceException("Kafka Streams has stopped; see the log above"));
            }
        });
        streams = started;

        started.start();
        kafkaMetrics = meters.watch(started);
    }

    private void reachBroker() {
        int seconds = settings.get(Cluster.CONNECT_SECONDS);
        try {
            Cluster.answer(
                    admin.describeCluster(new DescribeClusterOptions().timeoutMs(1000 * seconds))
                            .nodes(),
                    "reach Kafka at " + cluster.address());
        } catch (ServiceException e) {
            throw requireNonNull(e.getCause()).getCause() instanceof org.apache.kafka.common.errors.TimeoutException
                    ? new ServiceException(
                            "cannot reach Kafka at " + cluster.address() + ": no answer in " + seconds + " s")
                    : e;
        }
    }

    /** Encoding is the one way to register a schema that works with any serde. */
    private void register(Topic<?> topic) {
        try {
            cluster.codec().encode(topic, topic.blank());
        } catch (RuntimeException e) {
            throw new ServiceException(ServiceException.rootMessage(e));
        }
    }

    private StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse recover(Throwable failure) {
        boolean passing = false;
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            passing |= cause instanceof RetriableException || cause instanceof InvalidTxnStateException;
        }
        if (!stopping && (passing || isMendedByWidening(failure))) {
            LOG.warn("Restarting a stream thread: {}", ServiceException.rootMessage(failure));
            return StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse.REPLACE_THREAD;
        }
        if (!stopping) {
            onFailure.accept(new ServiceException("the topology has failed", failure));
        }
        return StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
    }

    /** Kafka Streams may see a wider input before its changelog has followed. */
    private boolean isMendedByWidening(Throwable failure) {
        if (!(failure instanceof TaskAssignmentException)
                && !ServiceException.rootMessage(failure).contains("invalid partitions")) {
            return false;
        }
        Utils.sleep(BETWEEN_LOOKS_MS);
        return true;
    }

    public Admin admin() {
        return admin;
    }

    /** Its class is internal, and may change. */
    public ErasureLog erasures() {
        return new ErasureLog(cluster, admin);
    }

    public PatientCodec codec() {
        return codec;
    }

    public boolean waitsForRegistry() {
        return codec.retrying().isWaiting();
    }

    /** For how long a stream thread has not asked for input, or subjects have waited with none of them finished. */
    public Duration stalledFor() {
        KafkaStreams current = streams;
        long unpolled = current == null
                ? 0
                : current.metrics().values().stream()
                        .filter(metric -> metric.metricName().name().equals("last-poll-seconds-ago")
                                && !metric.metricName().tags().toString().contains("restore"))
                        .mapToLong(metric -> ((Number) metric.metricValue()).longValue())
                        .max()
                        .orElse(0);
        return Duration.ofSeconds(Math.max(unpolled, meters.secondsWithoutProgress()));
    }

    public KafkaStreams.State state() {
        KafkaStreams current = streams;
        return current == null ? KafkaStreams.State.CREATED : current.state();
    }

    public boolean hasFailed() {
        return state() == KafkaStreams.State.PENDING_ERROR || state() == KafkaStreams.State.ERROR;
    }

    /** How many store partitions are being rebuilt. */
    public int restoring() {
        return restorations.count();
    }

    /** Whether it has restored its stores once, and has not stopped since. A reader has none. */
    public boolean isUp() {
        return analyses ? hasRun && state().isRunningOrRebalancing() : sync != null && !stopping;
    }

    /** Waits until the result topics reflect every report that Kafka has now; false if the time ran out. */
    public boolean awaitResults(boolean fits, Instant deadline) {
        ResultSync current = sync;
        return current != null && current.awaitResults(fits, deadline);
    }

    /** Waits until the stores have every report that Kafka has now; false if the time ran out. */
    public boolean awaitStored(Instant deadline) {
        ResultSync current = sync;
        return current != null && current.awaitStored(deadline);
    }

    @Override
    public void close() {
        stopping = true;
        Utils.closeQuietly(widening, "the watch on partitions");
        Utils.closeQuietly(kafkaMetrics, "Kafka's metrics");
        KafkaStreams current = streams;
        if (current != null) {
            current.close(CloseOptions.timeout(Duration.ofSeconds(20))
                    .withGroupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
        }
        admin.close(Duration.ZERO);
    }
}
