package io.undercount.topology;

import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Feed;
import io.undercount.topology.internal.BackgroundTask;
import io.undercount.topology.internal.Wiring;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/** Asks Kafka when each feed last had a record. So all instances agree, and a restart forgets nothing. */
public final class Inflow implements AutoCloseable {
    private static final Duration PAUSE = Duration.ofSeconds(2);
    private static final Duration PATIENCE = Duration.ofSeconds(15);

    private final Admin admin;
    private final Meters meters;
    private final Map<Feed, Instant> latest = new ConcurrentHashMap<>();
    private volatile Instant answered = Instant.now();
    private volatile @Nullable BackgroundTask task;

    public Inflow(Admin admin, Meters meters) {
        this.admin = admin;
        this.meters = meters;
    }

    /** The topics must exist. */
    public void start() {

        answered = Instant.now();
        task = new BackgroundTask("the watch on the feeds", () -> {
            ask(Topics.partitionsOf(admin, Wiring.INPUTS));
            Thread.sleep(PAUSE.toMillis());
        });
    }

    private void ask(List<TopicPartition> partitions) {
        Map<TopicPartition, OffsetSpec> request = partitions.stream()
                .collect(Collectors.toMap(partition -> partition, partition -> OffsetSpec.maxTimestamp()));
        ListOffsetsOptions options = new ListOffsetsOptions().timeoutMs((int) PATIENCE.toMillis());
        Cluster.answer(admin.listOffsets(request, options).all(), "reach Kafka").forEach((partition, last) -> {
            if (last.timestamp() > 0) {
                note(
                        Catalogue.feedOf(Catalogue.topic(partition.topic()).orElseThrow()),
                        Instant.ofEpochMilli(last.timestamp()));
            }
        });
        answered = Instant.now();
    }

    private void note(Feed feed, Instant time) {
        boolean first = !latest.containsKey(feed);
        latest.merge(feed, time, BinaryOperator.maxBy(Comparator.naturalOrder()));
        if (first) {
            meters.watchAge(
                    feed,
                    () -> Math.max(
                            0,
                            Duration.between(latest(feed).orElseThrow(), Instant.now())
                                    .toSeconds()));
        }
    }

    /** When Kafka last took a record of a feed. */
    public Optional<Instant> latest(Feed feed) {
        return Optional.ofNullable(latest.get(feed));
    }

    public boolean reachesKafka() {
        return answered.plus(PATIENCE).isAfter(Instant.now());
    }

    @Override
    public void close() {
        Utils.closeQuietly(task, "the watch on the feeds");
    }
}
