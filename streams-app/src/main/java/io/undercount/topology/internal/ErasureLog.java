package io.undercount.topology.internal;

import static java.util.Objects.requireNonNull;

import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Unpacker;
import io.undercount.analysis.ledger.internal.Observation;
import io.undercount.topology.Cluster;
import io.undercount.topology.ServiceException;
import io.undercount.topology.Topics;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.processor.api.RecordMetadata;

/** Keeps every erasure for good, so that a replay of the input topics does not bring its reports back. */
public record ErasureLog(Cluster cluster, Admin admin) {
    public static final String TOPIC = "undercount.internal.erasures";

    private static final Duration PATIENCE = Duration.ofMinutes(1);

    /**
     * The erasure of the chunks whose keys have a prefix.
     *
     * @param ends where the input partitions ended then, by topic id and number, since a topic that is made again starts afresh
     */
    public record Entry(String prefix, Map<String, Long> ends, Instant at, String by) {}

    /** Returns once Kafka has them. */
    public void add(Collection<String> prefixes, String by) {
        Map<String, TopicDescription> topics = Topics.describe(admin, Wiring.INPUTS);
        Map<TopicPartition, Long> ends = Topics.ends(admin, Wiring.INPUTS, IsolationLevel.READ_UNCOMMITTED);
        Packer out = Packer.versioned().number(ends.size());
        ends.forEach((partition, end) -> out.text(nameOf(topics, partition.topic(), partition.partition()))
                .number(end));
        byte[] value = out.number(System.currentTimeMillis()).text(by).toBytes();
        try (Producer<String, byte[]> producer = cluster.producer()) {
            prefixes.stream()
                    .map(prefix -> producer.send(new ProducerRecord<>(TOPIC, 0, prefix, value)))
                    .toList()
                    .forEach(sent -> Cluster.answer(sent, "write to " + TOPIC));
        }
    }

    private static String nameOf(Map<String, TopicDescription> topics, String topic, int partition) {
        return requireNonNull(topics.get(topic)).topicId() + "/" + partition;
    }

    private static Entry entryOf(String prefix, byte[] value) {
        Unpacker in = Unpacker.versioned(value);
        Map<String, Long> ends = new HashMap<>();
        for (int left = in.integer(); left > 0; left--) {
            ends.put(in.text(), in.number());
        }
        return new Entry(prefix, ends, Instant.ofEpochMilli(in.number()), in.text());
    }

    /** The latest of each prefix. */
    public Map<String, Entry> all() {
        Map<String, Entry> all = new TreeMap<>();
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
                        .forEach(record -> all.put(record.key(), entryOf(record.key(), record.value())));
            }
        }
        return all;
    }

    /** Whether an observation at a place in the input topics was erased before now. A replay starts only while all instances are stopped. */
    public BiPredicate<Observation, RecordMetadata> soFar() {
        Map<String, List<Entry>> bySubject = all().values().stream()
                .collect(Collectors.groupingBy(entry -> SubjectMessage.subjectKey(entry.prefix())));
        Map<String, TopicDescription> topics = Topics.describe(admin, Wiring.INPUTS);
        return bySubject.isEmpty()
                ? (observation, origin) -> false
                : (observation, origin) -> {
                    String subject = observation.subject().key();
                    return bySubject.getOrDefault(subject, List.of()).stream()
                            .anyMatch(entry -> origin.offset()
                                            < entry.ends()
                                                    .getOrDefault(
                                                            nameOf(topics, origin.topic(), origin.partition()), 0L)
                                    && (subject + observation.chunk()).startsWith(entry.prefix()));
                };
    }
}
