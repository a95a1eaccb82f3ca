package io.undercount.topology;

import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Unpacker;
import io.undercount.topology.internal.SinglePartition;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;

/** Keeps in Kafka how many partitions each topic had when the service first met it. */
final class InitialPartitionCounts {
    static final String TOPIC = "undercount.internal.widths";

    private InitialPartitionCounts() {}

    /** By name. They are stored by id, since a topic that is made again starts afresh. */
    static Map<String, Integer> of(Cluster cluster, Collection<TopicDescription> topics) {
        Map<String, Integer> stored = new HashMap<>();
        SinglePartition.read(
                cluster,
                TOPIC,
                (key, value) ->
                        stored.putIfAbsent(key, Unpacker.versioned(value).integer()));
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
}
