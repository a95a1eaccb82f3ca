package io.undercount.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.undercount.avro.Alert;
import io.undercount.cli.AllSettings;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Topic;
import io.undercount.settings.Settings;
import io.undercount.topology.Cluster;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/** Reads topics as a consumer would. */
final class Topical {
    private Topical() {}

    static Cluster cluster(String broker, String registry) {
        return new Cluster(
                new Settings(AllSettings.LIST, Map.of()),
                Map.of("bootstrap.servers", broker, "schema.registry.url", registry));
    }

    /** The committed records of a topic. */
    static List<ConsumerRecord<String, byte[]>> records(Cluster cluster, Topic<?> topic) {
        try (KafkaConsumer<String, byte[]> consumer = cluster.consumer(Map.of("auto.offset.reset", "earliest"))) {
            consumer.assign(consumer.partitionsFor(topic.name()).stream()
                    .map(info -> new TopicPartition(info.topic(), info.partition()))
                    .toList());
            Map<TopicPartition, Long> ends = consumer.endOffsets(consumer.assignment());
            List<ConsumerRecord<String, byte[]>> records = new ArrayList<>();
            while (ends.entrySet().stream().anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
                consumer.poll(Duration.ofMillis(100)).forEach(records::add);
            }
            return records;
        }
    }

    /** Each alert's last message, having checked that none came twice or out of sequence. */
    static Collection<Alert> alerts(Cluster cluster) {
        Map<String, Alert> latest = new HashMap<>();
        for (ConsumerRecord<String, byte[]> record : records(cluster, Catalogue.ALERTS.topic())) {
            Alert alert = cluster.codec().decode(Catalogue.ALERTS.topic(), record.value());
            Alert before = latest.put(record.key(), alert);
            assertThat(alert.getSequence()).as(record.key()).isEqualTo(before == null ? 1 : before.getSequence() + 1);
        }
        return latest.values();
    }

    static int resultCount(Cluster cluster) {
        return Catalogue.KINDS.stream()
                .mapToInt(kind -> records(cluster, kind.topic()).size())
                .sum();
    }
}
