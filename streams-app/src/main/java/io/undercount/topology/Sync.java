package io.undercount.topology;

import static java.util.Objects.requireNonNull;

import io.undercount.analysis.ledger.Unpacker;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Topic;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Utils;

/**
 * Waits for the topology, across all instances. Once the inputs have been read, it sends a barrier after them to each
 * partition, and then after the contributions that they caused, until a round causes no more.
 */
final class Sync {
    /** Enough for the deepest tree of regions; more would only chase reports that came later. */
    private static final int MOST_ROUNDS = 24;

    /** A barrier is lost if its partition moves to another instance. */
    private static final Duration RESEND_AFTER = Duration.ofSeconds(5);

    /** Ends the key of a barrier that does not wait for model fits. */
    static final String WITHOUT_FITS = "-without-fits";

    private final Cluster cluster;
    private final Admin admin;
    private final String group;
    private final int partitions;

    Sync(Cluster cluster, Admin admin, String group, int partitions) {
        this.cluster = cluster;
        this.admin = admin;
        this.group = group;
        this.partitions = partitions;
    }

    boolean awaitResults(boolean fits, Instant deadline) {
        if (!awaitInputsRead(deadline)) {
            return false;
        }
        try (Producer<String, byte[]> producer = cluster.producer();
                KafkaConsumer<String, byte[]> acks = cluster.consumer(Map.of())) {
            TopicPartition partition = new TopicPartition(Topics.BARRIER_ACKS, 0);
            acks.assign(List.of(partition));
            acks.seek(
                    partition,
                    requireNonNull(acks.endOffsets(List.of(partition)).get(partition)));
            Map<Integer, Long> before = Map.of();
            for (int round = 0; round < MOST_ROUNDS; round++) {
                String id = UUID.randomUUID() + (fits ? "" : WITHOUT_FITS);
                Map<Integer, Long> marks = round(id, round == 0, producer, acks, deadline);
                if (marks.size() < partitions) {
                    return false;
                }
                if (marks.equals(before)) {
                    break;
                }
                before = marks;
            }
            return true;
        }
    }

    private boolean awaitInputsRead(Instant deadline) {
        Map<TopicPartition, Long> unread =
                Topics.ends(admin, Catalogue.INPUTS.stream().map(Topic::name).toList(), IsolationLevel.READ_COMMITTED);
        while (Instant.now().isBefore(deadline)) {
            Cluster.answer(admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata(), "read offsets")
                    .forEach((partition, read) -> unread.computeIfPresent(
                            partition, (same, end) -> read != null && read.offset() >= end ? null : end));
            if (unread.isEmpty()) {
                return true;
            }
            Utils.sleep(50);
        }
        return false;
    }

    /** Each partition's mark of the contributions that it has sent; fewer if the time ran out. */
    private Map<Integer, Long> round(
            String id,
            boolean first,
            Producer<String, byte[]> producer,
            KafkaConsumer<String, byte[]> acks,
            Instant deadline) {
        Map<Integer, Long> marks = new HashMap<>();
        Instant resendAt = Instant.MIN;
        while (marks.size() < partitions && Instant.now().isBefore(deadline)) {
            if (Instant.now().isAfter(resendAt)) {
                IntStream.range(0, partitions)
                        .filter(partition -> !marks.containsKey(partition))
                        .mapToObj(partition -> producer.send(barrier(first, partition, id)))
                        .toList()
                        .forEach(sent -> Cluster.answer(sent, "send a barrier"));
                resendAt = Instant.now().plus(RESEND_AFTER);
            }
            for (ConsumerRecord<String, byte[]> ack : acks.poll(Duration.ofMillis(100))) {
                if (ack.key().endsWith(id)) {
                    marks.put(
                            Mail.partitionOf(ack.key(), partitions),
                            Unpacker.versioned(ack.value()).number());
                }
            }
        }
        return marks;
    }

    /** Among contributions a barrier is a tombstone, which compaction clears away. */
    private static ProducerRecord<String, byte[]> barrier(boolean afterReports, int partition, String id) {
        String key = Mail.barrierKey(partition, id);
        return afterReports
                ? new ProducerRecord<>(Topics.BARRIERS, key, new byte[0])
                : new ProducerRecord<>(Topics.CONTRIBUTIONS, partition, key, null);
    }
}
