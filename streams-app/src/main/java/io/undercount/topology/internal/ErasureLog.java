package io.undercount.topology.internal;

import static java.util.Objects.requireNonNull;

import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Subject;
import io.undercount.analysis.ledger.Unpacker;
import io.undercount.analysis.ledger.internal.Observation;
import io.undercount.topology.Cluster;
import io.undercount.topology.ServiceException;
import io.undercount.topology.Topics;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.processor.api.RecordMetadata;

/** Keeps every erasure for good, so that a replay of the input topics does not bring its reports back. */
public record ErasureLog(Cluster cluster, Admin admin) {
    public static final String TOPIC = "undercount.internal.erasures";

    /** A transaction that a killed instance leaves open holds up barriers for this long. */
    private static final int TRANSACTION_MS = 15_000;

    /**
     * The erasure of the chunks whose keys have a prefix.
     *
     * @param ends where the input partitions ended then, by topic id and number, since a topic that is made again starts afresh
     */
    public record Entry(String prefix, Map<String, Long> ends, Instant at, String by) {}

    /** Records them, and asks the stores to carry them out. It is one transaction, so a kill leaves all or none. */
    public void add(Subject asked, Collection<String> prefixes, String by) {
        Map<String, TopicDescription> topics = Topics.describe(admin, Wiring.INPUTS);
        Map<TopicPartition, Long> ends = Topics.ends(admin, Wiring.INPUTS, IsolationLevel.READ_UNCOMMITTED);
        Packer out = Packer.versioned().number(ends.size());
        ends.forEach((partition, end) -> out.text(nameOf(topics, partition.topic(), partition.partition()))
                .number(end));
        byte[] value = out.number(System.currentTimeMillis()).text(by).toBytes();
        Map<String, Object> transactional = Map.of(
                ProducerConfig.TRANSACTIONAL_ID_CONFIG,
                cluster.group("erasure-" + UUID.randomUUID()),
                ProducerConfig.TRANSACTION_TIMEOUT_CONFIG,
                TRANSACTION_MS);
        try (Producer<String, byte[]> producer = cluster.producer(transactional)) {
            producer.initTransactions();
            producer.beginTransaction();
            // What was asked for is listed even if it had no reports of its own, as a journey's destination has none.
            Stream.concat(
                            Stream.concat(Stream.of(asked.key()), prefixes.stream())
                                    .distinct()
                                    .map(prefix -> new ProducerRecord<>(TOPIC, 0, prefix, value)),
                            prefixes.stream()
                                    .map(prefix -> new ProducerRecord<>(
                                            Wiring.BARRIERS, SubjectMessage.ERASE_PREFIX + prefix, new byte[0])))
                    .map(producer::send)
                    .toList()
                    .forEach(sent -> Cluster.answer(sent, "ask for an erasure"));
            producer.commitTransaction();
        } catch (KafkaException e) {
            throw new ServiceException("cannot ask for an erasure", e);
        }
    }

    /** Drops the records that some topics have now, once {@code awaitStored} has returned. */
    public void truncate(List<String> topics, Runnable awaitStored) {
        Map<TopicPartition, RecordsToDelete> stale = new HashMap<>();
        Topics.ends(admin, topics, IsolationLevel.READ_COMMITTED)
                .forEach((partition, end) -> stale.put(partition, RecordsToDelete.beforeOffset(end)));
        awaitStored.run();
        Cluster.answer(admin.deleteRecords(stale).all(), "truncate " + topics);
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
        SinglePartition.read(cluster, TOPIC, (prefix, value) -> all.put(prefix, entryOf(prefix, value)));
        return all;
    }

    /** Whether an observation at a place in the input topics was erased before now. A replay starts only while all instances are stopped. */
    public BiPredicate<Observation, RecordMetadata> soFar() {
        Map<String, List<Entry>> bySubject = bySubject();
        if (bySubject.isEmpty()) {
            return (observation, origin) -> false;
        }
        Map<String, TopicDescription> topics = Topics.describe(admin, Wiring.INPUTS);
        return (observation, origin) -> covering(bySubject, observation)
                .anyMatch(entry -> origin.offset()
                        < entry.ends().getOrDefault(nameOf(topics, origin.topic(), origin.partition()), 0L));
    }

    /** Whether an observation's chunk has been erased since a time. */
    public BiPredicate<Observation, Instant> since() {
        Map<String, List<Entry>> bySubject = bySubject();
        return (observation, time) ->
                covering(bySubject, observation).anyMatch(entry -> entry.at().isAfter(time));
    }

    private Map<String, List<Entry>> bySubject() {
        return all().values().stream()
                .collect(Collectors.groupingBy(entry -> SubjectMessage.subjectKey(entry.prefix())));
    }

    private static Stream<Entry> covering(Map<String, List<Entry>> bySubject, Observation observation) {
        String subject = observation.subject().key();
        return bySubject.getOrDefault(subject, List.of()).stream()
                .filter(entry -> (subject + observation.chunk()).startsWith(entry.prefix()));
    }
}
