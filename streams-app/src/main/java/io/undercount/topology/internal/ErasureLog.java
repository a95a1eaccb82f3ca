package io.undercount.topology.internal;

import java.util.Collection;
import java.util.List;
import java.util.TreeMap;
import java.util.HashMap;
import java.util.Map;
import java.time.Duration;
import java.util.stream.Collectors;
import java.time.Instant;
import static java.util.Objects.requireNonNull;

import io.undercount.topology.Cluster;
import io.undercount.topology.ServiceException;
import io.undercount.topology.Topics;
import io.undercount.analysis.ledger.internal.Observation;
import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Unpacker;
import java.util.concurrent.Future;
import java.util.function.BiPredicate;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsResult;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;

/** Keeps every erasure for good, so that a replay of the input topics does not bring its reports back. */
public record ErasureLog(Cluster cluster, Admin admin) {
    public static final String TOPIC = "undercount.internal.erasures";

    private static final Duration PATIENCE = Duration.ofMinutes(1);

    /**
     * The erasure of the chunks whose keys have a prefix.
     *
     * @param upTo the time of the newest input record then, by the brokers' clocks
     */
    public record Entry(String prefix, long upTo, Instant at, String by) {}

    /** Returns once Kafka has them. */
    public void add(Collection<String> prefixes, String by) {
        Map<TopicPartition, OffsetSpec> newest = new HashMap<>();
        Topics.partitionsOf(admin, Wiring.INPUTS).forEach(partition -> newest.put(partition, OffsetSpec.maxTimestamp()));
        long upTo = Cluster.answer(admin.listOffsets(newest).all(), "read offsets").values().stream().mapToLong(ListOffsetsResult.ListOffsetsResultInfo::timestamp).max().orElse(0);
        byte[] value = Packer.versioned().number(Math.max(0, upTo)).number(System.currentTimeMillis()).text(by).toBytes();
        try (Producer<String, byte[]> producer = cluster.producer()) {
            List<Future<RecordMetadata>> sent = prefixes.stream().map(prefix -> producer.send(new ProducerRecord<>(TOPIC, 0, prefix, value))).toList();
            sent.forEach(record -> Cluster.answer(record, "write to " + TOPIC));
        }
    }

    /** The latest of each prefix. */
    public Map<String, Entry> all() {
        Map<String, Entry> all = new TreeMap<>();
        TopicPartition partition = new TopicPartition(TOPIC, 0);
        try (KafkaConsumer<String, byte[]> consumer = cluster.consumer(Map.of(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest"))) {
            consumer.assign(List.of(partition));
            long end = requireNonNull(consumer.endOffsets(List.of(partition)).get(partition));
            for (Instant deadline = Instant.now().plus(PATIENCE); end > 0 && consumer.position(partition) < end; ) {
                if (Instant.now().isAfter(deadline)) { throw new ServiceException("Kafka does not give " + TOPIC); }
                consumer.poll(Duration.ofMillis(100)).forEach(record -> {
                    Unpacker in = Unpacker.versioned(record.value());
                    all.put(record.key(), new Entry(record.key(), in.number(), Instant.ofEpochMilli(in.number()), in.text()));
                });
            }
        }
        return all;
    }

    /** Whether an observation that Kafka took at a time was erased before now. A replay starts only while all instances are stopped. */
    public BiPredicate<Observation, Long> soFar() {
        Map<String, List<Entry>> bySubject = all().values().stream().collect(Collectors.groupingBy(entry -> SubjectMessage.subjectKey(entry.prefix())));
        return bySubject.isEmpty() ? (observation, time) -> false : (observation, time) -> {
            String subject = observation.subject().key();
            return bySubject.getOrDefault(subject, List.of()).stream().anyMatch(entry -> time <= entry.upTo() && (subject + observation.chunk()).startsWith(entry.prefix()));
        };
    }
}
