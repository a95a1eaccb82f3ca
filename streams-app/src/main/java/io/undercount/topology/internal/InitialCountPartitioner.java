package io.undercount.topology.internal;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import org.apache.kafka.clients.producer.Partitioner;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/**
 * Kafka's usual partitioning, over the partitions that a topic had at first. If keys moved when partitions are added, an old
 * row could outlive its successor, and an alert's messages would be out of order.
 */
public final class InitialCountPartitioner implements Partitioner {
    /** A map from topics to their first numbers of partitions. It may be filled after the producer has been made. */
    public static final String WIDTHS = "undercount.first.widths";

    private Map<?, ?> widths = Map.of();

    @Override
    public void configure(Map<String, ?> properties) {
        widths = (Map<?, ?>) requireNonNull(properties.get(WIDTHS));
    }

    @Override
    public int partition(
            String topic,
            Object key,
            byte @Nullable [] keyBytes,
            Object value,
            byte[] valueBytes,
            org.apache.kafka.common.Cluster cluster) {
        int width = widths.get(topic) instanceof Integer first ? first : cluster.partitionCountForTopic(topic);
        return keyBytes == null ? 0 : Utils.toPositive(Utils.murmur2(keyBytes)) % width;
    }

    @Override
    public void close() {}
}
