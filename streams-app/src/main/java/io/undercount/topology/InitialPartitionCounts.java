package io.undercount.topology;

import static java.util.Objects.requireNonNull;

import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Unpacker;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;

/** Keeps in Kafka how many partitions each topic had when the service first met it. */
final class InitialPartitionCounts {
    static final String TOPIC = "undercount.internal.widths";

    private static final Duration PATIENCE = Duration.ofMinutes(1);

    private InitialPartitionCounts() {}

    /** By name. They are stored by id, since a topic that is made again starts afresh. */
    static Map<String, Integer> of(Cluster cluster, Collection<TopicDescription> topics) {
        Map<String, Integer> stored = read(cluster);
        Map<String, Integer> widths = new HashMap<>();
        try (Producer<String, byte[]> producer = cluster.producer()) {
            List<Future<RecordMetadata>> sent = new ArrayList<>();
            for (TopicDescription topic : topics) {
                String key = topic.name() + "/" + topic.topicId();
                int width = stored.getOrDefault(key, topic.partitions().size());
                widths.put(topic.name(), width);
                if (!stored.containsKey(key)) {
                    sent.add(producer.send(new ProducerRecord<>(
                            TOPIC, 0, key, Packer.versioned().number(width).toBytes())));
                }
            }
            sent.forEach(record -> Cluster.answer(record, "write to " + TOPIC));
        }
        return widths;
    }

    private static Map<String, Integer> read(Cluster cluster) {
        Map<String, Integer> stored = new HashMap<>();
        TopicPartition partition = new TopicPartition(TOPIC, 0);
        try (KafkaConsumer<String, byte[]> consumer =
                cluster.consumer(Map.of(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest"))) {
            consumer.assign(List.of(partition));
            long end = requireNonNull(consumer.endOffsets(List.of(partition)).get(partition));
            for (Instant deadline = Instant.now().plus(PATIENCE); end > 0 && consumer.position(partition) < end; ) {
                if (Instant.now().isAfter(deadline)) {
                    throw new ServiceException("Kafka does not give " + TOPIC);
                }
                consumer.poll(Duration.ofMillis(100))
                        .forEach(record -> stored.putIfAbsent(
                                record.key(), Unpacker.versioned(record.value()).integer()));
            }
        }
        return stored;
    }
}
