package io.undercount.topology;

import java.util.Optional;
import java.util.Set;
import org.apache.kafka.streams.processor.StreamPartitioner;

/** Sends mail to its subject's partition. Results take Kafka's usual partition for their key. */
final class BySubject<V> implements StreamPartitioner<String, V> {
    @Override
    @SuppressWarnings("removal") // Deprecated, and still the one method that must be implemented.
    public Optional<Set<Integer>> partitions(String topic, String key, V value, int partitions) {
        return value instanceof Outgoing outgoing && !outgoing.topic().equals(Topics.CONTRIBUTIONS)
                ? Optional.empty()
                : Optional.of(Set.of(Mail.partitionOf(key, partitions)));
    }
}
