package io.undercount.topology.internal;

import static java.util.Objects.requireNonNull;

import io.undercount.topology.Cluster;
import io.undercount.topology.ServiceException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/** Reads one of the service's own topics, which have one partition. */
public final class SinglePartition {
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    private SinglePartition() {}

    /** Visits all its records that have a value, in order. */
    public static void read(Cluster cluster, String topic, BiConsumer<String, byte[]> visitor) {
        TopicPartition partition = new TopicPartition(topic, 0);
        try (KafkaConsumer<String, byte[]> consumer =
                cluster.consumer(Map.of(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest"))) {
            consumer.assign(List.of(partition));
            long end = requireNonNull(consumer.endOffsets(List.of(partition)).get(partition));
            for (Instant heard = Instant.now(); end > 0 && consumer.position(partition) < end; ) {
                if (heard.plus(PATIENCE).isBefore(Instant.now())) {
                    throw new ServiceException("Kafka does not give " + topic);
                }
                for (ConsumerRecord<String, byte[]> record : consumer.poll(Duration.ofMillis(100))) {
                    heard = Instant.now();
                    if (record.value() != null) {
                        visitor.accept(record.key(), record.value());
                    }
                }
            }
        }
    }
}
